"""Scenes whose answers follow from how they are built."""
import itertools

import meshkit
from bench import generated
from bench.generated import ball_mill, forest, lattice, on_plate, pillar
from meshkit import box, strut


def slab_over(supports, half, height, margin=8):
    return on_plate(box((-half, -half, height), (half, half, height + 4)), supports, margin)


def bored_block(bore):
    """A pillar in a small chamber, at the end of a slanted bore 12 mm long."""
    chamber = meshkit.tube((-3, 0, 0), (3, 0, 0), 3, 14, 16) + strut((-9, 0, 0), (-2.9, 0, 0), 14)
    part = chamber + meshkit.tube((2.9, 0, 0), (14, 0, 0), bore / 2, 14, 32)

    def slanted(mesh):
        return meshkit.turned(meshkit.turned(mesh, meshkit.Y, -23), meshkit.Z, 37)

    supports = strut((0, 0, -3.2), (0, 0, 3.2), 0.5)
    return {"part": slanted(part), "supports": slanted(supports), "tool": ball_mill()}


def shrouded():
    """A pillar behind foil far thinner than any voxel."""
    outside, inside = box((-4, -4, 0), (4, 4, 10)), box((-3.97, -3.97, 1), (3.97, 3.97, 9))
    part = outside + meshkit.flipped(inside)
    return {"part": part, "supports": pillar(0, 0, 1, 9), "tool": ball_mill()}


def bottle():
    """The whole tool fits inside, but its collar does not pass the neck."""
    part = box((-30, -30, 0), (30, 30, 2)) + meshkit.tube((0, 0, 1), (0, 0, 25), 26, 28, 16)
    part += meshkit.moved(meshkit.tube((0, 0, 24), (0, 0, 27), 2.2, 46, 16), (17, 0, 0))
    tool = meshkit.lathe([(0, 1), (6, 1), (6, 3), (12, 3)], 16)
    return {"part": part, "supports": pillar(-5, 0, 2, 24), "tool": tool}


def caged(bore=4):
    """A pillar far taller than the two bores are wide that lead to its ends."""
    part = (
        box((-8, -8, -2), (8, 8, 0)) + box((-8, -8, 16), (8, 8, 18)) + box((-8, -8, 0), (-5, 8, 16))
    )
    part += box((-5, -8, 0), (5, -5, 16)) + box((-5, 5, 0), (5, 8, 16))
    part += box((5, -8, 0), (8, -bore / 2, 16)) + box((5, bore / 2, 0), (8, 8, 16))
    part += box((5, -bore / 2, bore), (8, bore / 2, 16 - bore))
    profile = [(-0.2, 0.5), (2, 0.5), (4, 3), (12, 3), (14, 0.5), (16.2, 0.5)]
    return {"part": part, "supports": meshkit.lathe(profile, 12), "tool": ball_mill()}


def collar():
    """A ring on three legs, round the post that joins a base to a roof."""
    part = box((-14, -14, 0), (14, 14, 2)) + box((-14, -14, 24), (14, 14, 26))
    part += strut((0, 0, 1), (0, 0, 25), 3, sides=16)
    ring = meshkit.tube((0, 0, 11), (0, 0, 12.5), 8, 9.2, 16)
    for x, y, _ in meshkit.circle((0, 0, 0), meshkit.Z, 8.5, 3):
        ring += strut((x, y, 1.8), (x, y, 11.5), 0.5)
    return {"part": part, "supports": ring, "tool": ball_mill()}


def solid_block(side=20, height=15):
    return slab_over(
        box((-side / 2, -side / 2, -0.2), (side / 2, side / 2, height + 0.2)), side / 2 + 2, height
    )


def hatched_slope(side, slope, pitch, turn):
    """Crossing walls under a sloping slab, all turned about Z."""
    half, walls = side / 2, []
    for i in range(int(side / pitch) + 1):
        at = i * pitch - half
        for a, b in (((-half, at), (half, at)), ((at, -half), (at, half))):
            tops = [(*end, 10.2 + slope * end[0]) for end in (b, a)]
            walls += meshkit.quad((*a, -0.2), (*b, -0.2), *tops)
    slab = box((-half - 2, -half - 2, 10), (half + 2, half + 2, 14))
    slab = meshkit.mapped(slab, lambda p: (p[0], p[1], p[2] + slope * p[0]))
    return on_plate(*(meshkit.turned(mesh, meshkit.Z, turn) for mesh in (slab, walls)), 5)


def hook_and_slot():
    return generated.slot()


def deep_pocket():
    """A pillar 30 mm down a square tunnel that takes the cutter's neck, but not the shank."""
    part = box((-4, -6, -6), (-3, 6, 6))
    for quarter in range(4):
        part += meshkit.turned(box((-3.5, -6, 2.4), (34, 6, 6)), meshkit.X, 90 * quarter)
    return {"part": part, "supports": strut((0, 0, -2.6), (0, 0, 2.6), 0.5), "tool": ball_mill()}


def trees():
    """Two trees of overlapping shells, each with one foot and four tips."""
    supports = []
    for x in (-10, 10):
        supports += strut((x, 0, -0.2), (x, 0, 15), 1)
        for dx, dy in itertools.product((-4, 4), repeat=2):
            supports += strut((x, 0, 14), (x + dx, dy, 28.3), 0.6, 0.35)
    return slab_over(supports, 17, 28)


def toothed_sheet(start, end, teeth, height):
    """A wall of no thickness, whose teeth run into the plate and the part."""

    def at(share, z):
        return (*(a + share * (b - a) for a, b in zip(start, end)), z)

    sheet = []
    for tooth in range(teeth):
        left, middle, right = ((tooth + step) / teeth for step in (0, 0.5, 1))
        sheet += meshkit.quad(
            at(left, 2), at(right, 2), at(right, height - 2), at(left, height - 2)
        )
        sheet += [(at(left, 2), at(middle, -0.4), at(right, 2))]
        sheet += [(at(left, height - 2), at(right, height - 2), at(middle, height + 0.4))]
    return sheet


def fence():
    return slab_over([t for y in (-4, 4) for t in toothed_sheet((-6, y), (6, y), 4, 20)], 9, 20)


def block_support(side=15, pitch=2.5, height=20):
    """Crossing toothed sheets, as powder-bed build processors make them."""
    cells, half = round(side / pitch), side / 2
    supports = []
    for at in (pitch * i - half for i in range(cells + 1)):
        supports += toothed_sheet((-half, at), (half, at), cells, height)
        supports += toothed_sheet((at, -half), (at, half), cells, height)
    return slab_over(supports, half + 1, height)


def flush_wall(length=16):
    """A solid wall that meets the plate and the part face to face."""
    return slab_over(box((-length / 2, -0.5, 0), (length / 2, 0.5, 20)), length / 2 + 1, 20)


def on_raft(fuse=False):
    """Three by three pillars on a raft 1.5 mm thick."""
    bars = [((-9, -9, 0), (9, 9, 1.5))]
    bars += [((x - 0.5, y - 0.5, 1.3), (x + 0.5, y + 0.5, 20.2)) for x, y in lattice(3, 3, 6)]
    return slab_over(fused(bars) if fuse else overlapping(bars), 8, 20)


def lattice_bars(side=5, height=24):
    """Square pillars at a pitch that no cutter passes, braced into one body."""
    half = 3 * (side - 1) / 2
    spots = lattice(side, side, 3)
    bars = [((x - 0.5, y - 0.5, -0.2), (x + 0.5, y + 0.5, height + 0.2)) for x, y in spots]
    for at in (3 * i - half for i in range(side)):
        bars += [((-half, at - 0.3, 8), (half, at + 0.3, 8.6))]
        bars += [((at - 0.3, -half, 15), (at + 0.3, half, 15.6))]
    return bars


def braced_forest(fuse=False, side=6):
    bars = lattice_bars(side)
    return slab_over(fused(bars) if fuse else overlapping(bars), 1.5 * side, 24)


def overlapping(bars):
    return [t for low, high in bars for t in box(low, high)]


def fused(bars):
    """The surface of a union of boxes, as one shell with nothing inside."""
    planes = [sorted({corner[k] for bar in bars for corner in bar}) for k in range(3)]
    solid = set()
    for low, high in bars:
        spans = (range(p.index(a), p.index(b)) for p, a, b in zip(planes, low, high))
        solid.update(itertools.product(*spans))
    surface = []
    for cell in sorted(solid):
        low, high = ([p[i + step] for p, i in zip(planes, cell)] for step in (0, 1))
        for face in box(low, high):
            normal = meshkit.cross(meshkit.sub(face[1], face[0]), meshkit.sub(face[2], face[0]))
            if tuple(i + round(n) for i, n in zip(cell, meshkit.unit(normal))) not in solid:
                surface.append(face)
    return surface


def half_sealed():
    """A pillar whose top runs up a blind hole that no cutter enters, beside a free one."""
    part = meshkit.tube((0, 0, 24), (0, 0, 32), 1.2, 9) + strut((0, 0, 31.9), (0, 0, 34), 9)
    return on_plate(part, pillar(0, 0, 0, 31.9) + pillar(6, 0, 0, 24), 8)


def small_forest(side=5):
    return forest(side, 24)
