"""Random parts on random pillars. The same seed gives the same print."""
import math
import random

import meshkit
from bench.generated import on_plate
from meshkit import box, cross, dot, strut, sub


def underside(part, x, y):
    """The height at which a line up from the plate first meets the part, or None."""
    heights = []
    for a, b, c in part:
        normal = cross(sub(b, a), sub(c, a))
        sides = [cross(sub(q, p), sub((x, y, 0), p))[2] for p, q in ((a, b), (b, c), (c, a))]
        if abs(normal[2]) > 1e-9 and (min(sides) >= 0 or max(sides) <= 0):
            heights.append(dot(normal, sub(a, (x, y, 0))) / normal[2])
    return min(heights, default=None)


def random_part(rng):
    """A tilted slab, perhaps with a skirt that hangs down, a bar or a boss."""
    x, y = rng.uniform(7, 13), rng.uniform(6, 11)
    part = box((-x, -y, 0), (x, y, rng.uniform(3, 6)))
    if rng.random() < 0.4:
        part += box((-x + 0.1, y - 2, -rng.uniform(3, 9)), (x - 0.1, y - 0.1, 1))
    if rng.random() < 0.3:
        part += strut((-x + 0.2, 0, 0), (x - 0.2, 0, 0), rng.uniform(2, 4), sides=16)
    if rng.random() < 0.3:
        part += strut((x / 2, -y / 3, -rng.uniform(2, 6)), (x / 2, -y / 3, 1), 3, sides=12)
    part = meshkit.turned(part, meshkit.Y, rng.choice((0, rng.uniform(-30, 30))))
    part = meshkit.turned(part, meshkit.Z, rng.uniform(0, 360))
    return meshkit.moved(part, (0, 0, rng.uniform(10, 22) - meshkit.bounds(part)[0][2]))


def random_pillar(rng, part, x, y, radius):
    """Straight or tapered, and sunk into the part all round. Empty where that cannot be."""
    around = [(x + radius * math.cos(a), y + radius * math.sin(a)) for a in range(7)]
    heights = [underside(part, *spot) for spot in around]
    # A pillar that almost grazes a wall is in contact with it or not, as the tolerance has it.
    beside = [
        (x + (radius + 0.25) * math.cos(a), y + (radius + 0.25) * math.sin(a)) for a in range(19)
    ]
    walls = [underside(part, *spot) or math.inf for spot in beside]
    if None in heights or max(heights) - min(heights + walls) > 1.5 * radius + 0.3:
        return []
    top = max(heights) + 0.2
    tip = rng.choice((radius, rng.uniform(0.3, radius)))
    profile = [(-0.2, radius), (top - 2, radius), (top, tip)]
    return meshkit.moved(meshkit.lathe(profile, rng.choice((4, 6, 8, 12))), (x, y, 0))


def random_print(seed):
    rng = random.Random(seed)
    while True:
        part, thickest = random_part(rng), rng.uniform(0.5, 1.3)
        pitch = 2 * thickest + rng.uniform(1.2, 4)
        supports, steps = [], range(-int(16 / pitch), int(16 / pitch) + 1)
        for x, y in ((i * pitch, j * pitch) for i in steps for j in steps):
            x, y = x + rng.uniform(-0.3, 0.3), y + rng.uniform(-0.3, 0.3)
            supports += random_pillar(rng, part, x, y, rng.uniform(0.4, thickest))
        if supports:
            return on_plate(part, supports, 6)
