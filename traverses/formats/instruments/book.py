"""The field book that a reader fills record by record, and the FieldFile that it makes."""

import math
from collections.abc import Hashable, Iterator
from pathlib import PurePath

from traverses.engine.problems import Origin, Problem, Refusal, problem
from traverses.engine.survey import Observation, Point, Sight, Survey
from traverses.formats.cells import ReadOptions
from traverses.formats.field_file import FieldFile
from traverses.formats.instruments import reasons
from traverses.formats.instruments.report import Report
from traverses.formats.instruments.scales import Scales
from traverses.formats.instruments.values import Damaged, remark
from traverses.formats.limits import LONGEST_NAME
from traverses.formats.text import encoding_doubts

_SAME_LISTED_PLACE = 0.05


class Book:
    def __init__(self, file: str, file_format: str, options: ReadOptions) -> None:
        self.format, self.options = file_format, options
        self.report = Report(file)
        self.scales = Scales(self.report, options)
        self.points: list[Point] = []
        self.sights: list[Sight] = []
        self.observations: list[Observation] = []
        self.routes: list[tuple[str, ...]] = []
        self.station = ""
        self.instrument_height: float | None = None
        self.target_height: float | None = None
        self.guessed_encoding = ""
        self._set: Hashable = object()
        self._setups: dict[Hashable, int] = {}
        self._backsights: dict[Hashable, tuple[str, float, Origin]] = {}
        self._station_places: set[tuple[object, ...]] = set()

    def occupy(self, station: str, instrument_height: float | None, key: Hashable = None) -> None:
        """Start a set-up. With a key, return to the set that had this key before."""
        self.station, self.instrument_height = station, instrument_height
        self._set = object() if key is None else key

    def new_set(self) -> None:
        """The circle may have been turned."""
        self._set = object()

    def lose_station(self) -> None:
        """The instrument may have been moved: what follows must not be taken for the last station's."""
        self.occupy("", None)

    def made_up_name(self) -> str:
        """Unique among the files of a job too, or their nameless stations would become one."""
        stem = "".join(c if c.isalnum() else "_" for c in PurePath(self.report.file).stem[:40])
        return f"{stem}:{self.report.origin.line}"

    def unnamed_station(self) -> str:
        station = self.made_up_name()
        self.report.warn(problem("station_unnamed", self.report.origin, station=station))
        return station

    @property
    def is_oriented(self) -> bool:
        return self._set in self._backsights

    def orient(self, backsight: str, reading: float | None) -> None:
        """Note the circle reading on the backsight. It counts only if the set has no pointing of its own there."""
        if backsight and reading is not None:
            self._backsights.setdefault(self._set, (backsight, reading, self.report.origin))

    def sight(
        self,
        target: str,
        direction: float | None,
        zenith: float | None = None,
        slope_distance: float | None = None,
        distance: float | None = None,
        rise: float | None = None,
        code: str = "",
    ) -> str | None:
        """Add a pointing from the current station, or return the reason to skip it. Raw values displace derived."""
        if not target or (direction is None and zenith is None and slope_distance is None and distance is None):
            return reasons.NO_READING
        if zenith is not None:
            distance, rise = None if slope_distance else distance, None
        elif slope_distance and not distance and rise is not None and abs(rise) < slope_distance:
            distance = math.sqrt(slope_distance**2 - rise**2)
        station = self.station = self.station or self.unnamed_station()
        if target == station:
            target = self._renamed("target_like_station", target, "target")
        setup = self._setups.setdefault(self._set, len(self._setups))
        self.sights.append(
            Sight(
                station, target, setup, direction, distance, slope_distance, zenith,
                self.instrument_height, self.target_height, self.report.origin, rise, code=code and remark(code),
            )
        )  # fmt: skip
        return None

    def offset_target(self, target: str) -> str:
        """The name for a prism that stood beside its point, so that the point gets no wrong coordinates."""
        return self._renamed("offset_shots", target, "offset")

    def unsure_rise(self, rise: float | None) -> float | None:
        """A height difference that may be meant from mark to mark is of use only where that is the same."""
        if rise is None or (self.instrument_height or 0.0) == (self.target_height or 0.0):
            return rise
        self.report.once("rise_unused")
        return None

    def point(self, name: str, east: float | None, north: float | None, height: float | None) -> str | None:
        if (east is None) != (north is None):
            raise Damaged("record_half_point", name)
        if east is None and height is None:
            return reasons.NO_READING
        self.points.append(Point(name, east, north, height, self.report.origin, "listed"))
        return None

    def station_point(self, name: str, east: float | None, north: float | None, height: float | None) -> None:
        """Every set-up repeats its station's coordinates."""
        if (name, east, north, height) not in self._station_places:
            self.point(name, east, north, height)
            self._station_places.add((name, east, north, height))

    def finish(self) -> FieldFile:
        report = self.report
        if report.questions:
            raise Refusal(report.questions.values())
        self.observations += self._backsight_directions()
        if not (self.points or self.sights or self.observations):
            damage = [warning for warning in report.warnings() if warning.code.startswith("record_")]
            raise Refusal([problem("nothing_to_read", Origin(report.file), format=self.format), *damage[:10]])
        self._compare_listed()
        warnings = (*report.warnings(), *self._encoding_doubts())
        survey = Survey(
            tuple(self.points), tuple(self.sights), tuple(self.observations), tuple(self.routes),
            self.scales.units(), warnings,
        )  # fmt: skip
        return FieldFile(self.format, survey, report.used, dict(report.skipped), tuple(report.open_options))

    def _renamed(self, code: str, target: str, mark: str) -> str:
        renamed = f"{target[: LONGEST_NAME - len(mark) - 3]} ({mark})"
        self.report.collect(code, renamed)
        return renamed

    def _backsight_directions(self) -> Iterator[Observation]:
        pointed = [sight for sight in self.sights if sight.direction is not None] if self._backsights else []
        stations = {sight.setup: sight.station for sight in pointed}
        targets = {(sight.setup, sight.target) for sight in pointed}
        for key, (backsight, reading, origin) in self._backsights.items():
            setup = self._setups.get(key, -1)
            if stations.get(setup, backsight) != backsight and (setup, backsight) not in targets:
                yield Observation("direction", (stations[setup], backsight), reading, origin, setup)

    def _compare_listed(self) -> None:
        firsts: dict[str, Point] = {}
        for point in self.points:
            if (first := firsts.setdefault(point.name, point)) is not point and point.role == "listed":
                pairs = zip(first[1:4], point[1:4], strict=True)
                if any(a is not None and b is not None and abs(a - b) > _SAME_LISTED_PLACE for a, b in pairs):
                    self.report.origin = point.origin
                    self.report.collect("listed_twice", point.name)

    def _encoding_doubts(self) -> tuple[Problem, ...]:
        if not self.guessed_encoding:
            return ()
        self.report.leave_open("encoding")
        named = [(point.name, point.origin) for point in self.points]
        named += [(name, sight.origin) for sight in self.sights for name in (sight.station, sight.target)]
        named += [(name, one.origin) for one in self.observations for name in one.at]
        return encoding_doubts(named, self.guessed_encoding)
