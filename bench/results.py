"""The results folder, which keeps each measurement so that none is made twice.

records.jsonl has a line per run, keyed by tool, circuit and setting; the last line of a key counts.
"""
import csv
import functools
import hashlib
import json
import shutil
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from runs import COMPRESS2RS, Record, Runner


class Missing(Exception):
    """A run that has not been made."""


@dataclass(frozen=True)
class Circuit:
    name: str  # as set/circuit
    path: Path

    @staticmethod
    def at(path: Path) -> "Circuit":
        return Circuit(f"{path.parent.name}/{path.stem}", path)

    @property
    def stem(self) -> str:
        return self.name.partition("/")[2]


@functools.cache
def fingerprint(program: Path) -> str:
    return hashlib.sha256(program.read_bytes()).hexdigest()[:8]


def _key(tool: str, circuit: str, setting: str) -> tuple[str, str, str]:
    return tool, circuit, " ".join(setting.replace(";", "; ").split())


class Results:
    """Gives what is on record. With a runner it measures the rest; without, it raises Missing."""

    def __init__(self, folder: Path, runner: Runner | None = None) -> None:
        self.folder = folder.resolve()
        self.runner = runner
        self.builds_used: set[str] = set()
        self._file = self.folder / "records.jsonl"
        lines = self._file.read_text().splitlines() if self._file.exists() else []
        self._records: dict[tuple[str, ...], Record] = {
            tuple(record["key"]): record for record in map(json.loads, lines)
        }

    def put(self, tool: str, circuit: str, setting: str, record: Record) -> Record:
        key = _key(tool, circuit, setting)
        record = {"key": key} | record
        if self.runner and tool.startswith(("simresub", "bench")):
            record["build"] = fingerprint(self.runner.simresub)
        self.folder.mkdir(parents=True, exist_ok=True)
        with self._file.open("a") as file:
            print(json.dumps(record), file=file)
        self._records[key] = record
        return record

    def get(self, tool: str, circuit: str, setting: str, run: Callable[[Runner], Record]) -> Record:
        record = self._records.get(_key(tool, circuit, setting))
        if record is None:
            if not self.runner:
                raise Missing
            print(f"  {tool} {circuit} {setting[:50]}", file=sys.stderr)
            record = self.put(tool, circuit, setting, run(self.runner))
        if "build" in record:
            self.builds_used.add(record["build"])
        return record

    def ignore_other_builds(self, simresub: Path) -> None:
        build = fingerprint(simresub)
        self._records = {k: r for k, r in self._records.items() if r.get("build", build) == build}

    def size(self, circuit: Circuit) -> Record:
        return self.get("size", circuit.name, "", lambda r: r.size(circuit.path))

    def ours(self, circuit: Circuit, options: str) -> Record:
        return self.get(
            "simresub", circuit.name, options, lambda r: r.optimize(circuit.path, options)
        )

    def profile(self, circuit: Circuit, options: str) -> Record:
        return self.get(
            "simresub profile", circuit.name, options, lambda r: r.profile(circuit.path, options)
        )

    def abc(self, circuit: Circuit, script: str) -> Record:
        def run(runner: Runner) -> Record:
            record = runner.abc_script(circuit.path, script)
            self.keep_netlist(circuit, script, runner.scratch / "out.aig")
            return record

        return self.get("abc", circuit.name, script, run)

    def _netlist(self, circuit: Circuit) -> Path:
        return self.folder / "compress2rs" / f"{circuit.name}.aig"

    def keep_netlist(self, circuit: Circuit, script: str, result: Path) -> None:
        """What compress2rs makes of a circuit is the other side of its equivalence check."""
        if _key("", "", script) == _key("", "", COMPRESS2RS):
            self._netlist(circuit).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(result, self._netlist(circuit))

    def proofs(self, circuit: Circuit) -> tuple[Record, Record]:
        """simresub's and ABC's."""
        self.abc(circuit, COMPRESS2RS)
        sides = circuit.path, self._netlist(circuit)
        return (
            self.get("simresub verify", circuit.name, "", lambda r: r.verify(*sides)),
            self.get("abc cec", circuit.name, "", lambda r: r.cec(*sides)),
        )

    def rows(self, benchmark: str, circuit: Circuit | None = None) -> list[Record]:
        """What one of the C benchmarks prints."""

        def run(runner: Runner) -> Record:
            paths = [circuit.path] if circuit else []
            said, _ = runner.timed(_built(runner, benchmark), *paths)
            return {"rows": list(csv.DictReader(said.splitlines()))}

        return list(self.get(benchmark, circuit.name if circuit else "", "", run)["rows"])

    def generated(self, options: str, kind: str, count: int, *sources: Circuit) -> Record:
        """A run on a circuit from bench_generate, which is too large to keep."""

        def run(runner: Runner) -> Record:
            path = runner.scratch / "generated.aig"
            paths = [source.path for source in sources]
            runner.timed(_built(runner, "bench_generate"), kind, count, *paths, path)
            return {"before": runner.size(path)} | runner.optimize(path, options)

        name = " ".join([kind, str(count), *(source.name for source in sources)])
        return self.get("simresub", name, options, run)


def _built(runner: Runner, benchmark: str) -> Path:
    return runner.simresub.parent / "bench" / benchmark
