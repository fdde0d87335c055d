"""A result or a survey as readable text."""

from collections.abc import Iterator

from traverses.engine.result import Result
from traverses.engine.survey import ANGULAR_KINDS, Survey
from traverses.engine.units import Units
from traverses.formats.formatting import Formatter
from traverses.reports import listings, names, suspects, verdict
from traverses.reports.document import coordinate_table, working_tables
from traverses.reports.messages import describe
from traverses.reports.network_verdicts import Finding, findings
from traverses.reports.table import Heading, Row, Table, as_text, text


def result_text(result: Result, units: Units) -> str:
    show = Formatter(units)
    lead = f"{names.METHODS[result.method]}: {names.VERDICTS[result.verdict].upper()}. {verdict.headline(result)}"
    blocks = ["\n".join((lead, *verdict.rule_notes(result)))]
    if result.adjustment:
        blocks.append("\n".join(map(_finding, findings(result, show))))
    if result.suspects:
        blocks.append(_list("Where to look", [suspects.sentence(suspect, result, show) for suspect in result.suspects]))
    if result.warnings:
        blocks.append(_list("Note", [describe(warning, units) for warning in result.warnings]))
    return "\n\n".join([*blocks, *map(as_text, (*working_tables(result, show), coordinate_table(result, show)))]) + "\n"


def _finding(finding: Finding) -> str:
    verdict = f" {names.VERDICTS[finding.verdict].upper()}." if finding.verdict else ""
    return f"{finding.title}: {finding.value}.{verdict} {finding.explanation}"


def _list(title: str, sentences: list[str]) -> str:
    return "\n".join([title, *(f"- {sentence}" for sentence in sentences)])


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
                names.where(o.at),
                (show.angle if o.kind in ANGULAR_KINDS else show.length)(o.value),
            )
        )
        for o in survey.observations
    ]
    value = Heading("Value", f"{show.angle_unit}, {show.length_unit}")
    yield Table("Observations", (text("Kind"), text("At"), value), rows)
