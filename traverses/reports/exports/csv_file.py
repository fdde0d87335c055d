"""The coordinates as CSV."""

from traverses.formats.coordinates_csv import write_coordinates
from traverses.reports.exports import content
from traverses.reports.exports.report import Report


def write(report: Report) -> bytes:
    has_reason = report.approval and report.approval.reason
    return write_coordinates(
        report.result, report.units, content.one_line(content.approval(report)) if has_reason else ""
    )
