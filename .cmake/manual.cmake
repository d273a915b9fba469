# Run when installing: copies the pages and the licences from `source` to `staged`.
file(REMOVE_RECURSE ${staged})

# A link to what is not installed keeps only its text.
function(stage name text)
  string(REGEX REPLACE "!?\\[([^]]*)\\]\\(\\.\\./[^)]*\\)" "\\1" text "${text}")
  file(WRITE ${staged}/${name} "${text}")
endfunction()

file(GLOB pages RELATIVE ${source}/docs ${source}/docs/*.md)
foreach(page ${pages})
  file(READ ${source}/docs/${page} text)
  string(REPLACE "](../README.md" "](README.md" text "${text}")
  stage(${page} "${text}")
endforeach()

file(READ ${source}/README.md text)
string(REGEX REPLACE "\\]\\(([^#):][^):]*)\\)" "](../\\1)" text "${text}")
string(REPLACE "](../docs/" "](" text "${text}")
string(REPLACE "](../LICENSE)" "](copyright)" text "${text}")
stage(README.md "${text}")

file(READ ${source}/LICENSE ours)
file(READ ${source}/.cmake/cadical.copyright theirs)
stage(copyright "${ours}\n${theirs}")
