"""Test a traverse's misclosures against a rule."""

import math

from traverses.engine.checks import Check
from traverses.engine.classical.closure import Closure, misclosure_sd
from traverses.engine.classical.traverse import Traverse
from traverses.engine.classical.working import TraverseResult
from traverses.engine.precision import Precision
from traverses.engine.rules import Rule, Size


def check_misclosures(
    sheet: TraverseResult, traverse: Traverse, closure: Closure, rule: Rule, precision: Precision
) -> list[Check]:
    size = _size(traverse, closure, rule, precision)
    limits = {limit.check: limit.for_traverse(size) for limit in rule.misclosure_limits}
    remarks = {}
    if sheet.form == "ring":
        parts = [limits.pop(name) for name in ("longitudinal", "lateral") if name in limits]
        if parts and not limits.keys() & {"linear", "ratio"}:
            limits["linear"], remarks["linear"] = math.hypot(*parts), "ring_convention"
    values = sheet.misclosures
    # Where the position is checked, the rule asks only for what the form has. Where it is not, nothing passes.
    unplaced = sheet.misclosure is None
    checks = [
        Check(name, sheet.name, None, None, required=unplaced)
        if values[name] is None
        else Check(name, sheet.name, values[name], limit, remark=remarks.get(name, ""))
        for name, limit in limits.items()
    ]
    if unplaced and limits.keys() <= {"angular"}:
        checks.append(Check("linear", sheet.name, None, None))
    return checks


def _size(traverse: Traverse, closure: Closure, rule: Rule, precision: Precision) -> Size:
    propagated = any(limit.formula == "three-sigma" for limit in rule.misclosure_limits)
    return Size(
        stations=len(traverse.route.stations) - traverse.closes_on_first_side,
        angles=int(traverse.checked_angles.sum()),
        sides=len(traverse.sides),
        length=float(traverse.lengths.sum()),
        chord=abs(traverse.chord or 0),
        sd=misclosure_sd(traverse, closure, precision) if propagated else {},
    )
