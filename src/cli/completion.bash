# shellcheck shell=bash
# Completion for simresub. Commands, options and choices are read from the program's own help.
_simresub() {
  local program=${1/#\~/$HOME} word=$2 previous=$3 help words value=
  COMPREPLY=()
  if ((COMP_CWORD == 1)); then
    words="$("$program" --help | sed -n 's/^  \([a-z]*\) .*/\1/p') --help --version"
  else
    help=$("$program" "${COMP_WORDS[1]}" --help 2>/dev/null) || return 0
    # Bash splits --option=value into three words.
    [[ $previous == = ]] && previous=${COMP_WORDS[COMP_CWORD - 2]}
    [[ $word == = ]] && word=
    if [[ $previous =~ ^-[-a-zA-Z]+$ ]]; then
      value=$(sed -En "/^  (-., )?${previous}[ ,]/ s/.* ([^-][^ ]*)\$/\1/p" <<<"$help")
    fi
    if [[ $value == *'|'* ]]; then
      words=${value//|/ }
    elif [[ $value && $value != FILE && $value != PATH ]]; then
      compopt +o default 2>/dev/null
      return 0
    elif [[ $word == -* ]]; then
      words="$(grep '^  -' <<<"$help" | grep -oE -- '--[a-z-]+') --help"
    else
      return 0
    fi
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}
complete -o default -F _simresub simresub
