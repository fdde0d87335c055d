"""What the classical theory expects of a plan's traverses and nodes."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import pairwise

import numpy as np

from traverses.engine import salonen
from traverses.engine.checks import Check
from traverses.engine.classical.adjust import Closed
from traverses.engine.classical.closure import misclosure_sd, observation_sd
from traverses.engine.classical.layout import Layout, lay_out
from traverses.engine.geometry import position
from traverses.engine.least_squares.closures import classical_closures
from traverses.engine.options import Options
from traverses.engine.planning.plan import Plan
from traverses.engine.precision import Precision
from traverses.engine.problems import Refusal
from traverses.engine.rules import Rule
from traverses.engine.survey import Point, Survey

NINETEEN_IN_TWENTY = 1.96


class Traverses:
    def __init__(self, plan: Plan, shares: Mapping[int, float]) -> None:
        """`shares` holds the redundancy number of each observation in use, by source."""
        self.precision = plan.precision
        self.shares = [(plan.observations[source], share) for source, share in shares.items()]
        self.places = {point.name: position(point.east, point.north) for point in plan.points}
        self.control = {point.name: Point(*point[:3]) for point in plan.points if point.fixed}
        survey = Survey(tuple(self.control.values()), observations=tuple(one for one, _ in self.shares))
        self.layout: Layout | None
        try:
            self.layout = lay_out(survey, Options(precision=plan.precision))
        except Refusal:
            self.layout = None

    def node_errors(self) -> dict[str, float]:
        """Salonen's, for each node whose traverses all come from control. Unequal ones are weighted by 1/M²."""
        if self.layout is None:
            return {}
        branches = defaultdict(list)
        for chain in self.layout.shape.chains:
            branches[chain[0]].append(chain)
            branches[chain[-1]].append(chain[::-1])
        return {
            node: sum(self._error_along(chain) ** -2 for chain in branches[node]) ** -0.5
            for node in self.layout.shape.nodes
            if all(chain[-1] in self.control for chain in branches[node])
        }

    def _error_along(self, chain: tuple[str, ...]) -> float:
        sides = len(chain) - 1
        side = sum(abs(self.places[end] - self.places[start]) for start, end in pairwise(chain)) / sides
        sd_angle = self.precision.of_angle(math.pi, side, side)
        return salonen.node_error(1, sides, side, self.precision.of_distance(side), sd_angle)

    def checks(self, rule: Rule) -> Iterator[Check]:
        """Each misclosure at the size that it stays under 19 times in 20."""
        if self.layout is None or not rule.misclosure_limits:
            return
        distances = ((one.at, share) for one, share in self.shares if one.kind == "distance")
        options = Options(precision=self.precision, rule=rule)
        for closed in classical_closures(self.layout, self.places, distances, options):
            sds = _misclosure_sds(closed, self.precision)
            for check in closed.checks:
                yield check if check.value is None else replace(check, value=NINETEEN_IN_TWENTY * sds[check.name])


def _misclosure_sds(closed: Closed, precision: Precision) -> dict[str, float]:
    traverse = closed.traverse
    sds = misclosure_sd(traverse, closed.closure, precision)
    # The statistical limit leaves centring out, but the misclosure will hold it.
    sds["angular"] = float(np.linalg.norm(observation_sd(traverse, precision)[0] * traverse.checked_angles))
    # A traverse without a direction tie is turned onto its chord, and has no lateral misclosure.
    has_lateral = closed.sheet.form != "unoriented"
    linear = math.hypot(sds["longitudinal"], sds["lateral"] * has_lateral)
    return sds | {"linear": linear, "ratio": linear / float(traverse.lengths.sum())}
