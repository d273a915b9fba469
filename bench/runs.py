"""Running simresub and ABC as whole processes, and what one run gives."""
import json
import shlex
import shutil
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

Record = dict[str, Any]

RESUB = "resub -K 10"
COMPRESS2RS = (
    "balance -l; resub -K 6 -l; rewrite -l; resub -K 6 -N 2 -l; refactor -l; resub -K 8 -l; "
    "balance -l; resub -K 8 -N 2 -l; rewrite -l; resub -K 10 -l; rewrite -z -l; "
    "resub -K 10 -N 2 -l; balance -l; resub -K 12 -l; refactor -z -l; resub -K 12 -N 2 -l; "
    "rewrite -z -l; balance -l"
)
PROOF_SECONDS = 120
TIMED_OUT = 124  # the exit status of timeout(1)


def program(name: str) -> Path:
    found = shutil.which(name)
    if not found:
        raise SystemExit(f"cannot run {name}")
    return Path(found).resolve()


def circuits_in(folder: Path) -> list[Path]:
    found = sorted(folder.resolve().glob("*.aig"), key=lambda path: path.name.lower())
    if not found:
        raise SystemExit(f"there is no .aig file in {folder}")
    return found


@dataclass
class Runner:
    simresub: Path
    abc: Path | None
    scratch: Path  # an absolute path, and the working folder of each run

    def _fresh(self, name: str) -> Path:
        """Replacing a file can make the file system flush it, which is no part of a run's cost."""
        (self.scratch / name).unlink(missing_ok=True)
        return self.scratch / name

    def timed(self, *command: object, also_fine: int = 0) -> tuple[str, Record]:
        """What the command printed, with its wall time and peak memory."""
        words = [str(word) for word in command]
        # A direct child of this process would count the interpreter's memory as its own.
        meter = [str(program("time")), "--quiet", "--format=%M", "--output=kilobytes"]
        start = time.perf_counter()
        done = subprocess.run(
            meter + words, cwd=self.scratch, capture_output=True, text=True, errors="replace"
        )
        seconds = time.perf_counter() - start
        if done.returncode not in (0, also_fine):
            raise SystemExit(
                f"exit {done.returncode}: {shlex.join(words)}\n{done.stderr or done.stdout}"
            )
        megabytes = int((self.scratch / "kilobytes").read_text()) / 1024
        return done.stdout, {"seconds": seconds, "megabytes": megabytes}

    def size(self, circuit: Path) -> Record:
        stats = json.loads(self.timed(self.simresub, "stats", circuit, "-q", "--json", "-")[0])
        return {"gates": stats["ands"], "depth": stats["depth"]}

    def optimize(self, circuit: Path, options: str) -> Record:
        out = self._fresh("out.aig")
        _, cost = self.timed(self.simresub, "optimize", circuit, "-o", out, *shlex.split(options))
        return self.size(out) | cost

    def profile(self, circuit: Path, options: str) -> Record:
        """A run with its report's phases and rungs, and the time that threads could share."""
        files = self._fresh("report.json"), self._fresh("trace.json")
        record = self.optimize(circuit, f"{options} --json report.json --trace trace.json")
        report, trace = (json.loads(file.read_text()) for file in files)
        return record | {"report": report, "parallel_seconds": parallel_seconds(trace)}

    def _abc(self, script: str, *circuits: Path) -> list[object]:
        """The command for a script that knows the circuits as 0.aig, 1.aig and so on.

        ABC would take a space or a semicolon in a real name as syntax.
        """
        if not self.abc:
            raise SystemExit("this needs --abc")
        for number, circuit in enumerate(circuits):
            self._fresh(f"{number}.aig").symlink_to(circuit)
        return [self.abc, "-q", script]

    def abc_script(self, circuit: Path, script: str) -> Record:
        """Leaves the result in out.aig."""
        out = self._fresh("out.aig")
        said, cost = self.timed(*self._abc(f"read 0.aig; {script}; write_aiger out.aig", circuit))
        if not out.exists():
            raise SystemExit(f"ABC wrote nothing for {circuit}:\n{said}")
        return self.size(out) | cost

    def verify(self, a: Path, b: Path) -> Record:
        return self._proof([self.simresub, "verify", a, b], "")

    def cec(self, a: Path, b: Path) -> Record:
        return self._proof(self._abc("&cec 0.aig 1.aig", a, b), "are equivalent")

    def _proof(self, command: list[object], success: str) -> Record:
        limit = ("timeout", "--foreground", PROOF_SECONDS)
        said, cost = self.timed(*limit, *command, also_fine=TIMED_OUT)
        return cost | {"proved": success in said and cost["seconds"] < PROOF_SECONDS}


def parallel_seconds(trace: Record) -> float:
    """The time in jobs, but for those that are alone in their round or their batch of a sweep."""
    rounds: list[list[float]] = [[]]
    swept = 0.0
    spans = [event for event in trace["traceEvents"] if "dur" in event]
    for span in sorted(spans, key=lambda span: float(span["ts"])):
        if span["name"] == "partition":
            rounds.append([])
        elif span["name"] == "region":
            rounds[-1].append(span["dur"] / 1e6)
        elif span["name"] in ("simulate slice", "prove pairs"):
            swept += span["dur"] / 1e6
    return swept + sum(sum(regions) for regions in rounds if len(regions) > 1)
