"""The example does what the README says of it."""
import subprocess
import sys

import jsonschema
import kit
import meshkit


class Example(kit.Case):
    def test_its_meshes_are_what_the_script_makes(self):
        subprocess.run(
            [sys.executable, kit.ROOT / "scripts/make_example.py", self.folder], check=True
        )
        made = sorted(self.folder.glob("*.stl"))
        self.assertEqual([p.name for p in made], sorted(p.name for p in kit.EXAMPLE.glob("*.stl")))
        for path in made:
            fresh, kept = meshkit.read_stl(path), meshkit.read_stl(kit.EXAMPLE / path.name)
            self.assertEqual(len(fresh), len(kept))
            self.assertAlmostEqual(meshkit.volume(fresh), meshkit.volume(kept), places=2)

    def check(self, name, *flags, expect=0):
        jsonschema.validate(self.read_json(kit.EXAMPLE / name), kit.schema("job"))
        self.suppremove("check", "--job", kit.EXAMPLE / name, *flags, "-o", "p.json", expect=expect)
        return self.read_json("p.json")

    def test_the_end_mill_clears_it_in_several_rounds(self):
        self.assertGreaterEqual(len(self.check("job.json")["rounds"]), 3)

    def test_the_hatch_under_the_metal_part_is_milled(self):
        self.assertEqual(self.check("metal.json")["summary"]["milled"], 1)

    def test_the_bent_pick_clears_it_too(self):
        self.assertFalse(self.check("by-hand.json")["tools"][0]["spins"])

    def test_the_short_tool_fails_the_gate_and_the_advice_mends_it(self):
        plan = self.check("too-short.json", expect=1)
        left = [support["diagnosis"] for support in plan["supports"] if support["round"] is None]
        self.assertEqual({each["cause"] for each in left if each["root"]}, {"holder"})
        tool = self.read_json(kit.EXAMPLE / "short-end-mill.json")
        tool["shank"]["length"] += max(each["remedy"].get("extra_stickout", 0) for each in left)
        self.check("too-short.json", "--tool", self.write_json("longer.json", tool))
