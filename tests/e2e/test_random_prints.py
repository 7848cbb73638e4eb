"""Plans of random prints, run on dense voxels. $RANDOM_PRINTS says how many."""
import copy
import os

import kit
import meshkit
from random_prints import random_print
from simulation import Simulation

PROFILE = [(0, 1.5), (40, 1.5), (40.001, 8), (60, 10)]


class RandomPrints(kit.Case):
    def planned(self, scene):
        return self.plan({**scene, "tool": meshkit.lathe(PROFILE, 32)}, expect=None)

    def test_nothing_goes_wrong_with_the_material(self):
        removed = total = 0
        for seed in range(int(os.environ.get("RANDOM_PRINTS", "3"))):
            with self.subTest(seed=seed):
                (self.folder / "plan.json").unlink(missing_ok=True)
                scene = random_print(seed)
                plan = self.planned(scene)
                self.assertEqual(Simulation(scene, PROFILE, plan).run(), [])
                removed += plan["summary"]["removed"]
                total += len(plan["supports"])
        self.assertGreater(removed, 0.9 * total)

    def test_the_simulation_and_verify_both_catch_each_kind_of_fault(self):
        scene = {**kit.table(), "plate": meshkit.box((-16, -16, -3), (16, 16, 0))}
        sound = self.planned(scene)
        self.assertEqual(Simulation(scene, PROFILE, sound).run(), [])
        for spoil, fault, words in SPOILS:
            with self.subTest(fault):
                plan = copy.deepcopy(sound)
                del plan["summary"]
                spoil(plan)
                self.assertIn(fault, Simulation(scene, PROFILE, plan).run())
                run = self.suppremove("verify", self.write_json("a.json", plan), expect=1)
                self.assertIn(words, run.stdout + run.stderr)


def forget_the_stop(plan):
    for move in plan["rounds"][0]["moves"]:
        move.pop("secure_part", None)


def lift_through_the_part(plan):
    x, y, z, *turn = plan["supports"][0]["way_out"][0]
    plan["supports"][0]["way_out"][1:] = [[x, y, z + 99, *turn]]


def stop_halfway_out(plan):
    x, y, z, *turn = plan["supports"][0]["way_out"][0]
    plan["supports"][0]["way_out"][1:] = [[x + 0.5, y, z, *turn]]


SPOILS = [
    (forget_the_stop, "frees the part before it is secured", "secure_part"),
    (lambda plan: plan["supports"][0].pop("way_out"), "has no way out", "way out"),
    (lift_through_the_part, "hits something on its way out", "way out"),
    (stop_halfway_out, "does not get out", "way out"),
]
