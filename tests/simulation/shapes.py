"""Traverses, nodes and towns. True coordinates are whole tenths of a millimetre, so files hold them exactly."""

import math
import random
from itertools import product

from tests.simulation.field_work import GON, TOTAL_STATION, Noise, Place, Simulation, observe

FORMS = ("connected", "one-sided", "unoriented", "open", "free", "ring")

_START = (412_000.0, 5_318_000.0)
_FAR = 1500.0
_BLOCK = 400.0


def traverse(
    form: str = "connected",
    sides: int = 5,
    *,
    bend: tuple[float, float] = (15 * GON, 60 * GON),
    noise: Noise = TOTAL_STATION,
    seed: int = 1,
) -> Simulation:
    """A, 1, 2, …, E with sides of 80 to 200 m, oriented on P and Q as far as the form has it.

    Successive sides stray from the general heading to either side in turn, by an angle within `bend`.
    A ring is A, 1, 2, …, A with a connecting sight to P. A free traverse starts at (0, 0), due north.
    """
    chance = random.Random(f"shape {seed}")
    places = _round_trip(sides, chance) if form == "ring" else _zigzag(sides, bend, chance, local=form == "free")
    run = ["A", *map(str, range(1, sides)), "A" if form == "ring" else "E"]
    truth = dict(zip(run, places, strict=False))
    control = {"free": "", "open": "AP", "ring": "AP", "unoriented": "AE", "one-sided": "AEP", "connected": "AEPQ"}[
        form
    ]
    rays = [(station, target) for station, target in ("AP", "EQ") if target in control]
    truth |= {target: _step(truth[station], chance.uniform(0, math.tau), _FAR) for station, target in rays}
    return observe(truth, control, [run], rays, noise=noise, seed=seed)


def node(
    traverses: int = 3,
    sides: int = 4,
    *,
    side_length: float = 100.0,
    bend: float = 0.0,
    noise: Noise = TOTAL_STATION,
    seed: int = 1,
) -> Simulation:
    """Equal-sided traverses A1, 1.1, 1.2, …, K from all around to the node K, oriented on P1, P2, …"""
    chance = random.Random(f"shape {seed}")
    truth, runs = {"K": _START}, []
    for number in range(1, traverses + 1):
        run = [f"A{number}", *(f"{number}.{index}" for index in range(1, sides)), "K"]
        outward, place = number * math.tau / traverses, _START
        for name in reversed(run[:-1]):
            place = truth[name] = _step(place, outward + chance.uniform(-bend, bend), side_length)
        truth[f"P{number}"] = _step(place, outward + chance.uniform(-1, 1), _FAR)
        runs.append(run)
    rays = [(f"A{number}", f"P{number}") for number in range(1, traverses + 1)]
    return observe(truth, [name for ray in rays for name in ray], runs, rays, noise=noise, seed=seed)


def town(size: int, *, noise: Noise = TOTAL_STATION, seed: int = 1) -> Simulation:
    """A grid of size × size crossings, 400 m apart, with a traverse of four sides along every street.

    Each fourth crossing both ways, and the last, is control and sights a tower. Size 12 has 952 points,
    38 has 10,001 and 120 has 101,041.
    """
    chance = random.Random(f"shape {seed}")

    def near(column: float, row: float) -> Place:
        east, north = (start + _BLOCK * at for start, at in zip(_START, (column, row), strict=True))
        return round(east + chance.uniform(-20, 20), 4), round(north + chance.uniform(-20, 20), 4)

    crossings = {(column, row): f"K{column}-{row}" for column, row in product(range(size), repeat=2)}
    truth = {name: near(*at) for at, name in crossings.items()}
    runs = []
    for (column, row), (letter, east, north) in product(crossings, (("e", 1, 0), ("n", 0, 1))):
        if end := crossings.get((column + east, row + north)):
            start = crossings[column, row]
            street = {f"{start}{letter}{i}": near(column + east * i / 4, row + north * i / 4) for i in (1, 2, 3)}
            truth |= street
            runs.append((start, *street, end))
    rays = []
    for column, row in product(sorted({*range(0, size, 4), size - 1}), repeat=2):
        truth[f"T{column}-{row}"] = near(column + 1.5, row + 2.5)
        rays.append((crossings[column, row], f"T{column}-{row}"))
    return observe(truth, [name for ray in rays for name in ray], runs, rays, noise=noise, seed=seed)


def _step(place: Place, bearing: float, distance: float) -> Place:
    return round(place[0] + distance * math.sin(bearing), 4), round(place[1] + distance * math.cos(bearing), 4)


def _zigzag(sides: int, bend: tuple[float, float], chance: random.Random, *, local: bool) -> list[Place]:
    heading = chance.uniform(0, math.tau)
    bearings = [heading + (-1) ** index * chance.uniform(*bend) for index in range(sides)]
    places = [(0.0, 0.0) if local else _START]
    for bearing in bearings:
        places.append(_step(places[-1], bearing - bearings[0] if local else bearing, chance.uniform(80, 200)))
    return places


def _round_trip(sides: int, chance: random.Random) -> list[Place]:
    """Stations scattered about a circle, walked in either sense."""
    radius, first, sense = 70 / math.sin(math.pi / sides), chance.uniform(0, math.tau), chance.choice((-1, 1))
    bearings = (first + sense * (index + chance.uniform(-0.2, 0.2)) * math.tau / sides for index in range(sides))
    return [_step(_START, bearing, radius + chance.uniform(-25, 25)) for bearing in bearings]
