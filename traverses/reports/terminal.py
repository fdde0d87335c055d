"""A result or a survey as readable text."""

from collections.abc import Iterator

from traverses.engine.result import Result
from traverses.engine.survey import ANGULAR_KINDS, Survey
from traverses.engine.units import Units
from traverses.formats.formatting import Formatter
from traverses.reports import listings, names, suspects, traverse_sheet, verdict
from traverses.reports.messages import describe
from traverses.reports.node_sheet import node_sheet
from traverses.reports.table import Heading, Row, Table, as_text, text


def result_text(result: Result, units: Units) -> str:
    show = Formatter(units)
    lead = f"{names.METHODS[result.method]}: {names.VERDICTS[result.verdict].upper()}. {verdict.headline(result)}"
    blocks = ["\n".join((lead, *verdict.rule_notes(result)))]
    if result.suspects:
        blocks.append(_list("Where to look", [suspects.sentence(suspect, show) for suspect in result.suspects]))
    if result.warnings:
        blocks.append(_list("Note", [describe(warning, units) for warning in result.warnings]))
    return "\n\n".join([*blocks, *map(as_text, _tables(result, show))]) + "\n"


def _list(title: str, sentences: list[str]) -> str:
    return "\n".join([title, *(f"- {sentence}" for sentence in sentences)])


def _tables(result: Result, show: Formatter) -> Iterator[Table]:
    points, checks = {point.name: point for point in result.points}, verdict.checks_by_subject(result)
    if result.indirect_connections:
        yield traverse_sheet.indirect_connections(result.indirect_connections, show)
    if network := result.node_network:
        yield from (node_sheet(node, network, result, show) for node in network.nodes)
    for traverse in result.traverses:
        yield verdict.closure_table(traverse, checks[traverse.name], show)
        yield traverse_sheet.sheet(traverse, points, show)
        yield from traverse_sheet.working(traverse, show)
    if rows := [listings.observation_row(observation, show) for observation in result.observations]:
        yield Table("Residuals", listings.observation_headings(show), rows, (listings.RESIDUAL_NOTE,))
    yield Table("Coordinates", listings.point_headings(show), [listings.point_row(p, show) for p in result.points])


def survey_text(survey: Survey, file_format: str) -> str:
    counts = f"{len(survey.points)} points, {len(survey.sights)} sights, {len(survey.observations)} other observations"
    blocks = [f"{file_format.capitalize()}: {counts}"]
    if survey.warnings:
        blocks.append(_list("Note", [describe(warning, survey.units) for warning in survey.warnings]))
    tables = _survey_tables(survey, Formatter(survey.units))
    return "\n\n".join([*blocks, *(as_text(table) for table in tables if table.rows)]) + "\n"


def _survey_tables(survey: Survey, show: Formatter) -> Iterator[Table]:
    rows = [Row((p.name, *show.coordinates(p.east, p.north), show.length(p.height), p.role)) for p in survey.points]
    yield Table("Points", listings.point_headings(show), rows)
    headings = (
        *(text("Station"), text("Target"), Heading("Set")),
        *(Heading(title, show.angle_unit) for title in ("Direction", "Zenith")),
        *(Heading(title, show.length_unit) for title in ("Distance", "Slope", "Instrument", "Target")),
    )
    rows = [
        Row(
            (
                *(s.station, s.target, str(s.setup + 1), show.angle(s.direction), show.angle(s.zenith)),
                *map(show.length, (s.distance, s.slope_distance, s.instrument_height, s.target_height)),
            )
        )
        for s in survey.sights
    ]
    yield Table("Sights", headings, rows)
    rows = [
        Row(
            (
                names.KINDS[o.kind],
                listings.where(o.at),
                (show.angle if o.kind in ANGULAR_KINDS else show.length)(o.value),
            )
        )
        for o in survey.observations
    ]
    value = Heading("Value", f"{show.angle_unit}, {show.length_unit}")
    yield Table("Observations", (text("Kind"), text("At"), value), rows)
