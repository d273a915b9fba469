"""The two formats, matching inputs, and files that must be refused."""
import gzip
from pathlib import Path

from pattern_files import PATTERNS_ONLY, Srp, srp_bytes
from support import ROOT, Aag, ProgramTest


def all_of(names):
    aag = Aag(len(names))
    aag.outputs = [2]
    for literal in range(4, 2 * len(names) + 2, 2):
        aag.outputs = [aag.gate(aag.outputs[0], literal)]
    aag.symbols = [f"i{i} {name}" for i, name in enumerate(names) if name]
    return aag


class Files(ProgramTest):
    def convert(self, netlist, source, target, status=0, says=""):
        words = f"patterns {netlist} --patterns {source} -o {target} {PATTERNS_ONLY}"
        if status:
            return self.simresub(words, status, says)
        return self.report(words)["given_patterns"]

    def test_pat_has_pattern_0_in_the_low_bit_of_the_last_digit(self):
        self.put("in.aag", all_of(["", ""]))
        clean = "178\nf0a\n"
        for form in (clean.encode(), b"\xef\xbb\xbf178 \r\n\r\n\tF0A", clean.encode("utf-16"),
                     gzip.compress(clean.encode())):
            Path("given").write_bytes(form)
            self.convert("in.aag", "given", "p.srp")
            self.assertEqual((Srp("p.srp").rows, Srp("p.srp").count), ([0x178, 0xF0A], 12))
            self.convert("in.aag", "p.srp", "p.PAT.gz")
            self.assertEqual(gzip.decompress(Path("p.PAT.gz").read_bytes()).decode(), clean)

    def test_both_formats_hold_the_same_patterns(self):
        self.put("in.aag", all_of(["x" * 300 + f"[{i}]" for i in range(20)]))
        for name in ("p.srp", "p.pat"):
            self.simresub(f"patterns in.aag -o {name} --random 131 --stuck-at 2")
        rows = [int(line, 16) for line in Path("p.pat").read_text().split()]
        self.assertEqual(rows, Srp("p.srp").rows)
        self.assertEqual(Srp("p.srp").names[12], "x" * 300 + "[12]")
        self.simresub(f"patterns in.aag -o none.pat {PATTERNS_ONLY}", 2, "cannot hold 0 patterns")

    def test_mockturtles_own_file(self):
        shared = ROOT.parent / "shared"
        original = shared / "formats/i2c_mockturtle.pat"
        if not original.exists():
            self.skipTest("no shared folder")
        self.convert(shared / "circuits/paper/i2c.aig", original, "p.pat")
        self.assertEqual(Path("p.pat").read_bytes(), original.read_bytes())

    def test_random_patterns_take_no_room(self):
        self.put("in.aag", all_of([""] * 4000))
        self.simresub(f"patterns in.aag -o p.srp {PATTERNS_ONLY} --random 5000")
        self.assertLess(Path("p.srp").stat().st_size, 600)

    def test_a_revised_design_is_matched_by_name(self):
        old = ["a", "twice", "gone", "", "twice", *(f"b[{i}]" for i in range(10))]
        new = ["new", *reversed(old[5:]), "twice", "twice", "a", ""]
        self.simresub(f"patterns {self.put('old.aag', all_of(old))} -o old.srp")
        given = self.convert(self.put("new.aag", all_of(new)), "old.srp", "new.srp")
        counts = [given[f"inputs_{kind}"] for kind in ("matched", "new", "gone")]
        self.assertEqual((counts, given["matched_by"]), ([14, 1, 1], "name"))
        before, after = Srp("old.srp").rows, Srp("new.srp").rows
        self.assertEqual(after[1:], [before[i] for i in (*range(14, 4, -1), 1, 4, 0, 3)])
        self.assertNotIn(after[0], before)
        self.assertTrue(90 < bin(after[0]).count("1") < 180)
        summary = self.simresub("optimize new.aag -o out.aag --patterns old.srp").stdout
        self.assertIn("14 of 15 inputs matched by name", summary)

    def test_without_names_the_counts_must_agree(self):
        self.simresub(f"patterns {self.put('named.aag', all_of('abc'))} -o named.srp")
        given = self.convert(self.put("three.aag", all_of([""] * 3)), "named.srp", "plain.srp")
        self.assertEqual(given["matched_by"], "position")
        self.convert("named.aag", "plain.srp", "again.srp")
        self.assertEqual(Path("again.srp").read_bytes(), Path("named.srp").read_bytes())
        self.convert(self.put("four.aag", all_of([""] * 4)), "named.srp", "x", 2, "netlist has no")
        self.convert(self.put("more.aag", all_of("abcd")), "plain.srp", "x", 2, "file has no names")
        self.convert(self.put("other.aag", all_of("xyz")), "named.srp", "x", 2, "none of its 3")

    def refused(self, content, says):
        Path("bad").write_bytes(content)
        self.simresub("optimize in.aag -o out.aag --patterns bad --save-patterns s.srp", 2, says)
        self.assertFalse(Path("out.aag").exists() or Path("s.srp").exists())

    def test_any_damage_is_refused(self):
        self.simresub(f"patterns {self.put('in.aag', all_of('abcdefgh'))} -o p.srp --random 9")
        good = Path("p.srp").read_bytes()
        for at in range(len(good)):
            self.refused(good[:at], "bad")
            self.refused(good[:at] + bytes([good[at] ^ 1 << at % 8]) + good[at + 1 :], "bad")
        self.refused(good.replace(b"\r\n", b"\n"), "copied as text")

    def test_hostile_files_are_refused(self):
        self.put("in.aag", all_of("a"))
        for content, says in (
            (srp_bytes(1, 1, b"\1", version=2), "newer simresub"),
            (srp_bytes(1, 1, b"\1", flags=4), "newer simresub"),
            (srp_bytes(2**26, 1, b"\1"), "more inputs than it can hold"),
            (srp_bytes(1, 2**32 - 1, b"\1"), "limit of 1048576"),
            (srp_bytes(1, 1, b"\1", flags=1), "ends too early"),
            (srp_bytes(1, 1, b"\1a\0\1", flags=2), "shares more"),
            (srp_bytes(1, 1, b"\0" + b"a" * 70000 + b"\0\1", flags=2), "too long"),
            (srp_bytes(1, 1, bytes(9)), "too large"),
            (srp_bytes(1, 1, b"\6"), "more values than"),
            (srp_bytes(1, 1, b"\x12"), "beyond the last"),
            (srp_bytes(1, 1, b"\1\0"), "data follows"),
            (b" \n", "empty"),
            (b"12\n\n1g\n", "bad:3: character 2"),
            (b"12\n123\n", "bad:2: this line has 3 digits"),
            (b"1" * 300000, "limit of 1048576"),
        ):
            self.refused(content, says)

    def test_no_input_is_overwritten(self):
        self.simresub(f"patterns {self.put('in.aag', all_of('ab'))} -o p.srp")
        self.simresub("patterns in.aag -o ./in.aag", 2, "would overwrite the netlist")
        self.simresub("optimize in.aag --patterns p.srp -o p.srp", 2, "overwrite the patterns")
        self.simresub("optimize in.aag -o o.aag --save-patterns in.aag", 2, "overwrite the input")
        self.simresub("optimize - -o o.aag --patterns -", 2, "only once")
        self.simresub("optimize in.aag -o o.aag --patterns p.srp --save-patterns p.srp")
