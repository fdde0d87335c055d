"""All that the reports and the figures say about surveys of every kind, in the active language."""

import re
from dataclasses import replace
from functools import cache

from tests.engine.support import STATED, adjust
from tests.engine.terrain import UTM, valley
from tests.exports.support import result_of
from tests.simulation import GON, town, traverse
from tests.simulation.plans import plan_of
from traverses.engine.kovarik import Ray
from traverses.engine.least_squares.control_check import check_control
from traverses.engine.options import Exclusion, Options, Reduction
from traverses.engine.planning import PlannedPoint, advise, predict
from traverses.engine.rules import RULES
from traverses.figures import calculators, office
from traverses.figures.comparison_map import comparison_map, control_map
from traverses.figures.histogram import histogram
from traverses.figures.planning_map import planning_map
from traverses.figures.profile import has_profile, profile
from traverses.figures.result_map import client_map, result_map
from traverses.formats.formatting import Formatter
from traverses.formats.stored_run import Input
from traverses.reports import comparison, control_check, differences, plain_words, planning, verdict
from traverses.reports.document import coordinate_table
from traverses.reports.exports import content

_JUDGED = {"rule": "statistical", "precision": STATED}
_ON_UTM = Reduction(epsg=UTM)
_WRONG_SIDE = traverse().with_wrong_side("2", "3", 0.5).survey
_EXCLUDED = (Exclusion("direction", ("2", "3"), "№ 7"),)
RESULTS = {
    **{kind: lambda kind=kind: result_of(kind) for kind in ("ring", "connected", "free", "nodes", "free network")},
    "heights": lambda: adjust(valley().survey(), reduction=_ON_UTM, **_JUDGED),
    "network": lambda: adjust(valley().survey(), "least-squares", reduction=_ON_UTM, exclusions=_EXCLUDED, **_JUDGED),
    "wrong side": lambda: adjust(_WRONG_SIDE, "compass", **_JUDGED),
    "wrong angle": lambda: adjust(traverse().with_wrong_direction("2", "3", GON).survey, "compass", **_JUDGED),
    "wrong in a network": lambda: adjust(_WRONG_SIDE, "least-squares", rule="us-alta", precision=STATED),
}


@cache
def result(kind):
    return RESULTS[kind]()


def of_tables(*tables):
    for table in tables:
        yield from (table.title, *table.notes)
        yield from (words for heading in table.headings for words in heading[:2])
        yield from (cell for row in table.rows for cell in row.cells)


def of_figures(*figures):
    for figure in filter(None, figures):
        yield from (figure["layout"][axis]["title"]["text"] for axis in ("xaxis", "yaxis"))
        for trace in figure["data"]:
            yield trace["name"]
            yield from (re.sub("<br>", " ", words) for words in trace.get("hovertext", ()))


def of_report(report):
    found, units, show = report.result, report.units, Formatter(report.units)
    yield from (words for line in content.summary(report) for words in line)
    yield from (words for title, sentences in content.remarks(report) for words in (title, *sentences))
    yield from (*verdict.rule_notes(found), *plain_words.accuracy(found, show))
    yield from of_tables(content.check_table(report), content.finding_table(report), content.exclusion_table(report))
    yield from of_tables(coordinate_table(found, show), *content.working(report))
    yield from of_figures(result_map(found, units), result_map(found, units, "redundancy"), client_map(found, units))
    yield from of_figures(histogram(found), has_profile(found) and profile(found, units))


def of_plan(units):
    show, (points, sights), rule = Formatter(units), plan_of(traverse()), RULES["at-vermv-2016"]
    prediction, advice = predict(points, sights, STATED, rule), advise(points, sights, STATED, rule, 500, 5)
    lonely = PlannedPoint("9", 0, 0, False)
    unfinished = predict([*points, lonely], sights, STATED, rule)
    yield from (planning.headline(one, has_rule=True) for one in (prediction, unfinished))
    yield from (heading.title for heading in (*planning.point_headings(show), *planning.sight_headings()))
    yield from (*planning.point_row(lonely, None, show).cells, *planning.sight_row(prediction.sights[0]).cells)
    yield from of_tables(planning.extra_table(advice, show), planning.spare_table(advice, show))
    yield from of_tables(*planning.crew_tables(points, sights, show))
    yield from of_tables(planning.beside_table(prediction.points, result("connected"), show))
    yield from of_figures(planning_map([*points, lonely], unfinished, STATED, units, result("wrong in a network")))


def of_comparisons(units):
    show, survey = Formatter(units), traverse().survey
    results = {method: adjust(survey, method, precision=STATED) for method in ("compass", "schmid", "least-squares")}
    points = results["compass"].points
    yield from of_tables(comparison.changes_table(results, show), comparison.coordinates_table(results, points, show))
    yield from of_figures(comparison_map(results, units)[0])
    changed = Options("least-squares", rule=RULES["us-wa-urban"], reduction=Reduction(grid_factor=0.9996))
    changed = replace(changed, exclusions=_EXCLUDED, roles=(("A", "check"),), robust=True)
    yield from of_tables(differences.input_changes(Input(survey, Options()), Input(_WRONG_SIDE, changed), show))
    yield from of_tables(differences.coordinate_changes(results["compass"], result("wrong side"), show))
    check = check_control(town(3).survey, Options("least-squares", precision=STATED))
    yield from (*control_check.summary(check, show), *of_tables(control_check.control_table(check, show)))
    yield from of_figures(control_map(results["compass"], [((0, 0), (0.01, 0), True), ((9, 9), (0, 0), False)], units))


def of_calculators(units):
    rays = [Ray(bearing, 500) for bearing in (0, 2, 4)]
    closed = [office.Closed("1–2", "", 500, 400, 0.01, {"angular": 0.5})]
    yield from of_figures(
        calculators.node_accuracy(3, 5, 100, 0.003, 1e-5),
        calculators.balance(5, 100, 0.003, 1e-5),
        calculators.rays(rays[:1], rays, None, units),
        calculators.line_between((0, 0), (3, 4), units, end_is_new=True),
        calculators.subtense_precision(50, 2, 1e-5),
        office.shares_of_limits(closed),
        office.longitudinal_misclosures(closed, 1e-5, closed),
        *office.limit_figures(RULES["us-wa-urban"].limits),
    )
