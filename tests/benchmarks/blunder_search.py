"""The blunder search on 1,000 bent traverses of 5 to 20 sides, with 1 mgon and 3 mm of noise.

Each is computed as observed, and again with one blunder: in half of them an angle is wrong by 0.1 to 100 gon, in the
others a side by 1 to 50 m. Sizes are spread evenly over the logarithm, so small blunders are as common as large ones.
"""

import math
import random

from tests.benchmarks.measuring import Figure
from tests.simulation import GON, traverse
from traverses.engine.compute import compute
from traverses.engine.options import Options
from traverses.engine.precision import Precision
from traverses.engine.rules import RULES

TRAVERSES = 1000
PRECISION = Precision(direction=0.001 * GON, distance=0.003, distance_ppm=0)


def measure():
    # The statistical rule is the tightest, so it starts a search on sound data most often.
    options = Options(precision=PRECISION, rule=RULES["statistical"])
    chance = random.Random(1)
    found, accused = {"angle": 0, "distance": 0}, 0
    for seed in range(TRAVERSES):
        sound = traverse("connected", chance.randint(5, 20), seed=seed)
        accused += bool(compute(sound.survey, options).suspects)
        kind, at, spoilt = (_wrong_angle if seed % 2 else _wrong_side)(sound, chance)
        suspects = compute(spoilt.survey, options).suspects
        found[kind] += bool(suspects) and (suspects[0].kind, suspects[0].at) == (kind, at)
    yield Figure("First suspect is the blunder", 100 * sum(found.values()) / TRAVERSES, "%", at_least=95, decimals=1)
    yield Figure("  of the wrong angles", 200 * found["angle"] / TRAVERSES, "%", decimals=1)
    yield Figure("  of the wrong sides", 200 * found["distance"] / TRAVERSES, "%", decimals=1)
    yield Figure("Sound traverses accused", 100 * accused / TRAVERSES, "%", at_most=1, decimals=1)


def _wrong_angle(sound, chance):
    route = (*sound.runs[0], "Q")
    index = chance.randrange(len(route) - 1)
    return (
        "angle",
        (route[index],),
        sound.with_wrong_direction(*route[index : index + 2], _size(0.1, 100, chance) * GON),
    )


def _wrong_side(sound, chance):
    index = chance.randrange(len(sound.runs[0]) - 1)
    side = sound.runs[0][index : index + 2]
    return "distance", side, sound.with_wrong_side(*side, _size(1, 50, chance))


def _size(least, most, chance):
    return chance.choice((-1, 1)) * math.exp(chance.uniform(math.log(least), math.log(most)))
