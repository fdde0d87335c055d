"""What was read from a file that an instrument or another program wrote."""

from dataclasses import dataclass

from traverses.engine.survey import Survey

OPTION_NEEDED = {
    "file_lengths_needed": "lengths",
    "file_angles_needed": "angles",
    "file_order_needed": "order",
    "file_dimensions_needed": "dimensions",
}
"""The field of ReadOptions that lifts a refusal, by the refusal's code."""


@dataclass(frozen=True)
class FieldFile:
    format: str
    """Its name for people."""
    survey: Survey
    lines_used: int
    """In an XML file, the records."""
    skipped: dict[str, int]
    """How many lines were passed over, by the reason. Blank lines do not count."""
    open_options: tuple[str, ...]
    """The fields of ReadOptions that the file leaves open, or lets the user overrule."""
