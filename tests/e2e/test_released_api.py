"""Programs written against a release keep working. tests/api has its headers, never edited."""
import re

import installed
import kit

RELEASE = kit.ROOT / "tests" / "api" / "1"
EXPECTED = """1 ball-1.5 part format 2 300 reach
verdict 1, 4 of 5, 4 severed, 10 features, 256 orientations, assumed 1
last: round -1, origin 4, root 1
round of 4: kind 1, setup -1, 2 poses, below the part 1
clearance 0.2, machine 1, seed 7
"""


class ReleasedApi(installed.Case):
    def run_client(self, headers):
        self.write_scene(kit.sealed_table())
        files = {name: f"{name}.stl" for name in ("part", "supports", "tool")}
        self.write_json("job.json", {**files, "output": "plan.json"})
        library = kit.BINARY.parent / "libsuppremove.so.1"
        self.environment["LD_LIBRARY_PATH"] = str(library.parent)
        flags = ["-std=c11", "-Wall", "-Werror", "-I", headers]
        self.command("cc", *flags, RELEASE / "client.c", library, "-o", "client")
        said = self.command("./client")
        self.assertTrue(said.startswith(EXPECTED), said)
        self.assertRegex(said, r"(?s)sealed in.*tolerance 0\.05\n")
        self.assertIn("S4321", (self.folder / "plan.ngc").read_text())

    def test_as_source(self):
        self.run_client(kit.ROOT / "include")

    def test_as_a_binary_that_has_the_released_structs_built_in(self):
        self.run_client(RELEASE)
        self.assertRegex(self.command("objdump", "-p", "client"), r"NEEDED\s+libsuppremove.so.1\n")
        headers = "".join(path.read_text() for path in RELEASE.glob("suppremove/*.h"))
        offered = set(re.findall(r"^SR_API [^(]*\b(sr_\w+)\(", headers, re.MULTILINE))
        self.assertEqual(set(re.findall(r" U (sr_\w+)", self.command("nm", "client"))), offered)
