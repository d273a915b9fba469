import csv
import json
import os
import signal
import subprocess
from pathlib import Path

from support import EXAMPLE, PATIENCE, ProgramTest, random_aag

NAMES = ["a.aag", "sub/b.aag", "sub/deep/c.aag", "sub/deep/d.aag", "z.aag"]
BATCH = "batch in -o out --preset fast"


def statuses(report):
    return {row["file"]: row["status"] for row in report["files"]}


def children(process):
    """Each process's parent is the field after its state, which follows its name."""
    found = []
    for number in filter(str.isdigit, os.listdir("/proc")):
        try:
            state, parent = Path(f"/proc/{number}/stat").read_text().rpartition(")")[2].split()[:2]
        except (OSError, ValueError):  # It has ended meanwhile.
            continue
        found += [int(number)] * (int(parent) == process.pid and state != "Z")
    return found


class Batch(ProgramTest):
    def setUp(self):
        super().setUp()
        self.aags = {name: random_aag(i, 40 + 10 * i) for i, name in enumerate(NAMES)}
        for name, aag in self.aags.items():
            self.put(f"in/{name}", aag)

    def test_a_tree_is_mirrored(self):
        self.put("in/notes.txt", "not a netlist")
        self.put("in/.hidden/e.aag", "not a netlist")
        os.symlink("..", "in/sub/loop")
        self.assertIn("5 done, 0 skipped", self.simresub(BATCH, says="/5 files").stdout)
        for name, aag in self.aags.items():
            self.assert_same_function(aag, f"out/{name}")
        rows = json.loads(Path("out/summary.json").read_text())["files"]
        self.assertEqual([row["ands_before"] for row in rows], [40, 50, 60, 70, 80])
        table = list(csv.DictReader(Path("out/summary.csv").read_text().splitlines()))
        self.assertEqual([row["file"] for row in table], NAMES)
        self.assertEqual([int(r["ands_after"]) for r in table], [r["ands_after"] for r in rows])
        self.simresub("optimize in/z.aag -o z.aag --preset fast")
        self.assertEqual(Path("z.aag").read_text(), Path("out/z.aag").read_text())

    def test_several_operands_and_another_format(self):
        report = self.report("batch in/sub/ in/a.aag -o out --format blif")
        self.assertEqual(list(statuses(report)), [n.replace("aag", "blif") for n in NAMES[:4]])
        self.assertEqual(self.report("stats out/sub/b.blif")["format"], "blif")

    def test_nothing_is_overwritten(self):
        self.put("other/a.aag", self.aags["z.aag"])
        self.simresub("batch in/a.aag other/a.aag -o out", 2, "would both be written")
        self.simresub("batch in -o in", 2, "is an input")
        self.simresub("batch in -o in/a.aag", 4, "cannot write")
        for status in ("done", "skipped"):
            report = self.report("batch in -o in/results")
            self.assertEqual(statuses(report), dict.fromkeys(NAMES, status))

    def test_only_what_changed_is_redone(self):
        def redone(options=""):
            report = self.report(f"{BATCH} {options}")
            self.assertTrue(all(row["ands_before"] for row in report["files"]))
            return [name for name, status in statuses(report).items() if status == "done"]

        self.assertEqual(redone(), NAMES)
        self.assertEqual(redone("--threads 2 --simd scalar --jobs 1"), [])
        before = os.stat("in/a.aag")
        self.put("in/a.aag", random_aag(99, 40))
        os.utime("in/a.aag", ns=(before.st_atime_ns, before.st_mtime_ns))
        os.remove("out/z.aag")
        self.put("out/sub/b.aag", "damaged")
        with open("out/.simresub/journal", "a") as journal:
            journal.write("12 34")
        self.assertEqual(redone(), ["a.aag", "sub/b.aag", "z.aag"])
        self.assertEqual(redone(), [])
        self.assertEqual(redone("--seed 2"), NAMES)

    def test_bad_files_do_not_stop_the_rest(self):
        self.put("in/bad.aag", "aag 1 0 0 1 0\n" + "x" * 9999)
        report = self.report("batch in absent.aig -o out --jobs 1", 1, "in/bad.aag:2")
        self.assertEqual((report["totals"]["done"], report["totals"]["failed"]), (5, 2))

    def stuck(self, options="--jobs 1"):
        """A batch that has come to a file that never ends; being empty, it comes last."""
        os.mkfifo("stuck.aag")
        process = self.start(f"batch in stuck.aag -o out {options}")
        pipe = open("stuck.aag", "w")
        self.addCleanup(pipe.close)
        return process, pipe

    def test_a_crash_costs_one_file(self):
        os.mkfifo("zz.aag")
        os.mkfifo("stuck.aag")
        process = self.start("batch in stuck.aag zz.aag -o out --jobs 1")
        with open("stuck.aag", "w"):
            os.kill(children(process)[0], signal.SIGKILL)
            self.put("zz.aag", self.aags["z.aag"])
        self.assertEqual(process.wait(PATIENCE), 1)
        self.assertIn("stuck.aag: its process was ended by signal 9", process.stderr.read())
        totals = json.loads(Path("out/summary.json").read_text())["totals"]
        self.assertEqual((totals["done"], totals["failed"]), (6, 1))

    def test_resuming_after_kill_9(self):
        process, pipe = self.stuck()
        process.kill()
        process.stderr.read()  # ends only when the child has gone too
        os.remove("stuck.aag")
        self.put("stuck.aag", self.aags["z.aag"])
        totals = self.report("batch in stuck.aag -o out")["totals"]
        self.assertEqual((totals["skipped"], totals["done"]), (5, 1))

    def test_files_over_the_memory_budget_run_alone(self):
        process, pipe = self.stuck("--jobs 8 --memory 1M")
        self.assertEqual(len(children(process)), 1)
        self.assertEqual(len(list(Path("out/in").rglob("*.aag"))), 5)
        pipe.write(self.aags["z.aag"].text())
        pipe.close()
        self.assertEqual(process.wait(PATIENCE), 0)

    def test_an_interrupted_file_is_written_but_not_recorded(self):
        options = "--jobs 1 --preset high --passes max --time-limit 1000"
        process = self.start(f"batch in {EXAMPLE} -o out {options}")
        self.await_that(lambda: children(process))
        process.terminate()
        self.assertEqual(process.wait(PATIENCE), 1)
        found = statuses(json.loads(Path("out/summary.json").read_text()))
        self.assertEqual(found.pop(EXAMPLE.name), "interrupted")
        self.assertEqual(set(found.values()), {"pending"})
        self.simresub(f"verify {EXAMPLE} out/{EXAMPLE.name}")
        self.assertEqual(Path("out/.simresub/journal").read_text().strip(), "")

    def test_cores_bound_the_threads(self):
        for i, (options, threads) in enumerate({"1": 1, "3": 3, "2 --threads 4 -j 4": 2}.items()):
            report = self.report(f"batch in/a.aag -o out{i} --cores {options}")
            self.assertEqual(report["files"][0]["threads"], threads)

    def test_a_slurm_job_keeps_to_its_share(self):
        def words(**share):
            task = {f"SLURM_ARRAY_TASK_{key}": "1" for key in ("ID", "MIN", "MAX", "COUNT")}
            share = {f"SLURM_{key}": value for key, value in share.items()}
            environment = {"PATH": os.defpath, "SIMRESUB": "echo", **task, **share}
            command = ["sh", EXAMPLE.parent / "batch.sbatch", "in"]
            return subprocess.check_output(command, env=environment, text=True).split()[3:]

        self.assertEqual(words(), ["--cores", "1", "in"])
        self.assertEqual(words(CPUS_ON_NODE="8", MEM_PER_NODE="0"), ["--cores", "8", "in"])
        for share in ({"MEM_PER_NODE": "1000"}, {"MEM_PER_CPU": "250"}):
            expected = ["--cores", "4", "--memory", "819200K", "in"]
            self.assertEqual(words(CPUS_PER_TASK="4", **share), expected)

    def test_shards_merge(self):
        parts = [f"out/summary-{i}-of-3.json" for i in (1, 2, 3)]
        for i in (1, 2, 3):
            self.simresub(f"{BATCH} --shard {i}/3")
        first = statuses(json.loads(Path(parts[0]).read_text()))
        self.assertEqual(list(first), ["sub/b.aag", "z.aag"])
        merged = self.report(f"merge {' '.join(parts)} --csv all.csv")
        self.assertEqual(statuses(merged), dict.fromkeys(NAMES, "done"))
        self.assertEqual(merged["totals"]["ands_before"], 300)
        self.assertEqual(len(Path("all.csv").read_text().splitlines()), 6)
        self.assertEqual(self.report(BATCH)["totals"]["skipped"], 5)
        self.assertEqual(self.report(f"{BATCH} --shard 9/9")["files"], [])

        self.simresub(f"merge {parts[0]} {parts[2]}", 1, "shard 2/3 is missing")
        self.simresub(f"merge {parts[0]} {parts[0]}", 2, "repeated")
        self.simresub(f"{BATCH} --shard 2/3 --seed 5")
        self.simresub(f"merge {parts[0]} {parts[1]}", 2, "differs in its options")
        self.simresub(f"merge {self.put('x.json', '[]')}", 2, "not the JSON summary")
        self.simresub("merge in/a.aag", 2, "in/a.aag:1")

    def test_names_stay_text(self):
        names = ['=1+1,"x".aag', "line\nbreak.aag", os.fsdecode(b"\xff.aag"), "\u00e9.aag"]
        for name in names:
            self.put(f"odd/{name}", self.aags["a.aag"])
        report = self.report("batch odd -o out")
        self.assertEqual(set(statuses(report)), {*names[:2], "\\xff.aag", names[3]})
        with open("out/summary.csv", newline="", encoding="utf-8") as file:
            files = {row["file"] for row in csv.DictReader(file)}
        self.assertEqual(files, {"'" + names[0], names[1], "\\xff.aag", names[3]})
        self.assertEqual(self.report("batch odd -o out")["totals"]["skipped"], 4)
