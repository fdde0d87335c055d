"""The plan as a CAD drawing: X east and Y north whatever the project's axes, so that it is never mirrored."""

import io
import math
import re

import ezdxf
from ezdxf.filemanagement import new
from ezdxf.layouts.layout import Modelspace
from ezdxf.math import Vec3

from traverses.engine.units import METRES
from traverses.formats.formatting import Formatter
from traverses.language import gettext as _
from traverses.reports.exports import content
from traverses.reports.exports.drawing import Drawing, bounds, drawing_of, ellipse_note, is_control, round_below
from traverses.reports.exports.report import Report

_COLOURS = {"POINTS": 7, "CONTROL": 7, "LABELS": 7, "HEIGHTS": 3, "LINES": 5, "SIGHTS": 8, "ELLIPSES": 1, "NOTES": 7}
_UNIT_CODES = {"m": 6, "ft": 2, "usft": 21}
_APPLICATION = _LETTERING = "SURVEYWEB"
_TOP_LEFT, _BOTTOM_LEFT = 1, 7
_CIRCLED_DOT = 32
_CODES = re.compile(r"[\\^{}%]")

# ezdxf's only switch for leaving the clock and random identifiers out of a file.
ezdxf.options.write_fixed_meta_data_for_testing = True  # type: ignore[attr-defined]


def write(report: Report) -> bytes:
    drawing = drawing_of(report.result)
    document = new("R2018", units=_UNIT_CODES[report.units.length])
    document.appids.add(_APPLICATION)
    document.styles.add(_LETTERING, font="arial.ttf")
    for layer, colour in _COLOURS.items():
        document.layers.add(layer, color=colour)
    model = _Model(document.modelspace(), drawing, Formatter(report.units))
    model.add_lines()
    model.add_points()
    model.add_ellipses()
    west, south, east, north = (edge * model.scale for edge in bounds(drawing.places.values()))
    model.add_notes(_notes(report, drawing), Vec3(west, south - 6 * model.size))
    document.header["$PDMODE"], document.header["$PDSIZE"] = _CIRCLED_DOT, 0.6 * model.size
    view = 1.2 * max(east - west, north - south) + 60 * model.size
    document.set_modelspace_vport(view, ((west + east) / 2, (south + north) / 2))
    # ezdxf would add these in the order of a set, which differs from one process to the next.
    for entity_type in sorted(document.entitydb.dxf_types_in_use()):
        document.classes.add_class(entity_type)
    output = io.StringIO()
    document.write(output)
    return output.getvalue().encode()


def _notes(report: Report, drawing: Drawing) -> list[str]:
    notes = [f"{label}: {value}" for label, value in content.summary(report)]
    notes.append(_("In this drawing X points east and Y north. A point without a height lies at Z = 0."))
    return [*notes, ellipse_note(drawing.magnification)] if drawing.ellipses else notes


def _literal(text: str) -> str:
    """Escape what MTEXT reads as formatting. Braces keep a character from joining the next one in a code."""
    escaped = {"\\": r"{\\}", "%": "{%}", "{": r"\{", "}": r"\}", "^": "^ "}
    return _CODES.sub(lambda match: escaped[match[0]], content.one_line(text))


class _Model:
    def __init__(self, space: Modelspace, drawing: Drawing, show: Formatter) -> None:
        self.space, self.drawing, self.show = space, drawing, show
        self.scale = 1 / METRES[show.units.length]
        self.size = round_below(drawing.spacing * self.scale / 25)
        self.places = {
            name: Vec3(*place, drawing.points[name].height or 0) * self.scale for name, place in drawing.places.items()
        }

    def add_lines(self) -> None:
        for line in self.drawing.lines:
            ends = [self.places[name] for name in line[:2]]
            if any(self.drawing.points[name].height is None for name in line[:2]):
                ends = [Vec3(end.x, end.y) for end in ends]
            self.space.add_line(ends[0], ends[1], {"layer": "LINES" if line.kind == "measured" else "SIGHTS"})

    def add_points(self) -> None:
        size = self.size
        for name, place in self.places.items():
            point = self.drawing.points[name]
            entity = self.space.add_point(place, {"layer": "POINTS"})
            entity.set_xdata(_APPLICATION, [(1000, content.one_line(name)), (1000, point.role)])
            if is_control(point):
                corners = [place + Vec3.from_deg_angle(angle, 0.7 * size) for angle in (90, 210, 330)]
                self.space.add_lwpolyline(
                    [corner.vec2 for corner in corners],
                    close=True,
                    dxfattribs={"layer": "CONTROL", "elevation": place.z},
                )
            self._add_text(name, place + Vec3(0.7 * size, 0.3 * size), size, "LABELS")
            if point.height is not None:
                height = self.show.length(point.height).replace("−", "-").replace(",", ".")
                self._add_text(height, place + Vec3(0.7 * size, -size), 0.8 * size, "HEIGHTS")

    def _add_text(self, text: str, start: Vec3, size: float, layer: str) -> None:
        """More programs read TEXT, but they disagree on its escapes; they agree on those of MTEXT."""
        common = {"layer": layer, "style": _LETTERING, "insert": start}
        if _CODES.search(text):
            self.space.add_mtext(_literal(text), common | {"char_height": size, "attachment_point": _BOTTOM_LEFT})
        else:
            self.space.add_text(content.one_line(text), height=size, dxfattribs=common)

    def add_ellipses(self) -> None:
        for name, (major, minor, bearing) in self.drawing.ellipses.items():
            axis = Vec3(math.sin(bearing), math.cos(bearing)) * (major * self.drawing.magnification * self.scale)
            # DXF has no ellipse that is a mere line.
            ratio = min(max(minor / major, 1e-4), 1)
            self.space.add_ellipse(self.places[name], axis, ratio, dxfattribs={"layer": "ELLIPSES"})

    def add_notes(self, notes: list[str], corner: Vec3) -> None:
        placing = {"insert": corner, "char_height": self.size, "width": 90 * self.size, "attachment_point": _TOP_LEFT}
        self.space.add_mtext(r"\P".join(map(_literal, notes)), {"layer": "NOTES", "style": _LETTERING, **placing})
