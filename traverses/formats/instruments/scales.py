"""The units in force while a file is read. The file's word wins; then the user's; then the project's."""

from typing import Literal

from traverses.engine.units import METRES, AngleUnit, LengthUnit, Units
from traverses.formats.cells import ReadOptions
from traverses.formats.instruments import values
from traverses.formats.instruments.report import Report


class Scales:
    """Its readers take the text of a field, and return metres or radians, or None for an empty one."""

    def __init__(self, report: Report, options: ReadOptions) -> None:
        self.report, self.options = report, options
        self.angle: AngleUnit | None = None
        self.length: LengthUnit | None = None
        self.order: Literal["ne", "en"] | None = None
        self.from_horizon = False

    def units(self) -> Units:
        project = self.options.project_units or Units()
        return Units(self.angle or project.angle, self.length or project.length)

    def foot(self) -> LengthUnit:
        """The foot of a file that does not say which. They are 2 ppm apart."""
        self.report.leave_open("lengths")
        said, project = self.options.lengths, self.options.project_units
        if said in ("ft", "usft"):
            return said
        if project and project.length != "m":
            return project.length
        self.report.once("foot_assumed")
        return "ft"

    def angle_unit(self) -> AngleUnit:
        if not self.angle:
            self.report.leave_open("angles")
            project = self.options.project_units
            self.angle = self.options.angles or (project.angle if project else None)
            if not self.angle:
                self.report.ask("file_angles_needed")
            elif not self.options.angles:
                self.report.once("project_angles_taken", unit=self.angle)
        return self.angle or "mil"  # Refuses no value, so the question stays the only fault.

    def length_unit(self) -> LengthUnit:
        if not self.length:
            self.report.leave_open("lengths")
            project = self.options.project_units
            self.length = self.options.lengths or (project.length if project else None)
            if not self.length:
                self.report.ask("file_lengths_needed")
            elif not self.options.lengths:
                self.report.once("project_lengths_taken", unit=self.length)
        return self.length or "m"

    def metres(self, text: str | None) -> float | None:
        if not text or text.isspace():
            return None
        return values.number(text) * METRES[self.length or self.length_unit()]

    def distance(self, text: str | None) -> float | None:
        return values.checked_distance(self.metres(text), text) if text else None

    def direction(self, text: str | None) -> float | None:
        if not text or text.isspace():
            return None
        return values.checked_direction(values.radians(text, self.angle or self.angle_unit()), text)

    def zenith(self, text: str | None) -> float | None:
        if not text or text.isspace():
            return None
        angle = values.radians(text, self.angle or self.angle_unit())
        return values.zenith_of_elevation(angle, text) if self.from_horizon else values.checked_zenith(angle, text)

    def east_north(self, first: float | None, second: float | None) -> tuple[float | None, float | None]:
        if not self.order and first is not None:
            self.report.leave_open("order")
            self.order = self.options.order
            if not self.order:
                self.report.ask("file_order_needed")
        return (first, second) if self.order == "en" else (second, first)
