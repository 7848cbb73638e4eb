"""What becomes of the material: cores, loose pieces, stubs, and the part itself."""
import kit
import meshkit
import scenes


def cuts_of(plan):
    """(support, what it is cut from) for each cut, with None at the stop."""
    cuts = []
    for move in (move for planned in plan["rounds"] for move in planned["moves"]):
        cuts += [None] * move.get("secure_part", False)
        if move["kind"] == "cut":
            feature = plan["features"][move["feature"]]
            cuts.append((feature["support"], feature["on"]))
    return cuts


class Pieces(kit.Case):
    def test_a_block_that_can_only_be_grooved_stays(self):
        (support,) = self.plan(scenes.solid_block(), "--mill", "never", expect=1)["supports"]
        self.assertEqual(support["diagnosis"]["cause"], "too-wide")

    def test_a_piece_that_cannot_pass_the_opening_is_trapped(self):
        support = self.plan(scenes.caged(), "--mill", "never", expect=1)["supports"][0]
        self.assertEqual(support["diagnosis"]["cause"], "trapped")
        self.assertGreater(support["diagnosis"]["remedy"]["opening"], 6)

    def test_a_support_without_contacts_needs_a_way_out(self):
        scene = kit.sealed_table()
        scene["supports"] = kit.table()["supports"] + meshkit.box((-3, -3, 26), (3, 3, 32))
        self.assertEqual(self.plan(scene, expect=1)["supports"][4]["diagnosis"]["cause"], "trapped")
        scene["supports"] = kit.table()["supports"] + meshkit.box((-3, -3, 6), (3, 3, 12))
        self.assertTrue(self.plan(scene)["supports"][4]["way_out"])

    def test_what_is_buried_in_the_part_needs_no_way_out(self):
        sunk = [t for x in (-8, 8) for y in (-8, 8) for t in kit.pillar(x, y, top=23)]
        self.assertEqual(len(self.plan({**kit.table(), "supports": sunk})["supports"]), 4)

    def test_a_small_reach_does_not_tie_a_piece_to_its_contacts(self):
        slanted = meshkit.strut((-2, 0, -0.7), (2, 0, 20.7), 0.5)
        plate = meshkit.box((-16, -16, -3), (16, 16, 0))
        self.plan(
            {**kit.table(), "supports": slanted, "plate": plate}, "--reach", 0.7, "--no-split"
        )

    def test_a_ring_round_the_part_comes_off_in_pieces(self):
        self.assertGreater(len(self.plan(scenes.collar(), "--plate", "none")["supports"]), 1)
        plan = self.plan(
            scenes.collar(), "--plate", "none", "--no-split", "--mill", "never", expect=1
        )
        self.assertEqual(plan["supports"][0]["diagnosis"]["cause"], "trapped")


class Holding(kit.Case):
    def test_the_stop_is_late_and_comes_sooner_for_a_greater_share(self):
        usual = cuts_of(self.plan(scenes.small_forest()))
        self.assertEqual(usual.count(None), 1)
        self.assertGreater(usual.index(None), len(usual) / 2)
        for share in (15, 60, 100):
            cuts = cuts_of(self.plan(scenes.small_forest(), "--hold-share", share))
            holding = [cut for cut in cuts[cuts.index(None) + 1 :] if cut[1] == "part"]
            self.assertGreaterEqual(len(holding), 25 * share / 100)

    def test_a_part_that_a_fixture_holds_or_that_rests_on_the_plate_needs_no_stop(self):
        clamped = {**kit.table(), "fixture": meshkit.box((-3, -3, 24), (3, 3, 30))}
        self.assertNotIn(None, cuts_of(self.plan(clamped)))
        standing = {**kit.table(), "plate": meshkit.box((-16, -16, -3), (16, 16, 0))}
        standing["part"] += meshkit.box((-1, -1, 0), (1, 1, 21))
        self.assertNotIn(None, cuts_of(self.plan(standing)))

    def test_a_fixture_that_stops_short_holds_nothing(self):
        scene = {**kit.table(), "fixture": meshkit.box((-3, -3, 24.02), (3, 3, 30))}
        plan = self.plan(scene)
        self.assertIn(None, cuts_of(plan))
        for move in plan["rounds"][0]["moves"]:
            move.pop("secure_part", None)
        run = self.suppremove("verify", self.write_json("plan.json", plan), expect=1)
        self.assertIn("cut free", run.stderr)

    def test_each_support_is_cut_at_the_part_first_on_every_machine(self):
        for machine in ("free", "5-axis", "3-axis"):
            cuts = cuts_of(self.plan(scenes.small_forest(), "--machine", machine))
            for support in range(25):
                self.assertLess(cuts.index((support, "part")), cuts.index((support, "plate")))


class EarlierPlans(kit.Case):
    def test_a_plan_without_rules_is_judged_by_six_and_says_so(self):
        plan = self.plan(kit.table())
        del plan["rules"], plan["summary"]
        for item in plan["supports"] + plan["rounds"][0]["moves"]:
            for key in ("way_out", "exit_order", "secure_part"):
                item.pop(key, None)
        self.write_json("plan.json", plan)
        for command in (["verify"], ["report", "-o", "a.html"], ["export", "-o", "a.apt"]):
            self.assertIn("predates", self.suppremove(*command, "plan.json").stderr)
        self.assertIn("predates", (self.folder / "a.apt").read_text())
        self.suppremove("verify", self.write_json("plan.json", {**plan, "rules": 10}), expect=1)
