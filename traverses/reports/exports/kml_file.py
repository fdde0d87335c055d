"""Points and lines as KML."""

import html
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from traverses.language import gettext as _
from traverses.reports.exports import content
from traverses.reports.exports.drawing import is_control
from traverses.reports.exports.geographic import attributes, on_globe
from traverses.reports.exports.report import Report

# Colours run alpha, blue, green, red. No icon is named, since it would have to be fetched.
_STYLES = {
    "control": ("IconStyle", "ff1e26b3", "scale", "1.1"),
    "new": ("IconStyle", "ffffffff", "scale", "0.8"),
    "measured": ("LineStyle", "ffa85f1f", "width", "3"),
    "sight": ("LineStyle", "ffc7c0b9", "width", "1"),
}


def write(report: Report) -> bytes:
    drawing, places, notes = on_globe(report)
    root = Element("kml", xmlns="http://www.opengis.net/kml/2.2")
    document = _named(root, "Document", content.title(report))
    # Viewers read a description as HTML, so it is escaped twice.
    _add(document, "description", "<br/>".join(html.escape(note, quote=False) for note in notes))
    for name, (kind, colour, measure, size) in _STYLES.items():
        style = SubElement(SubElement(document, "Style", id=name), kind)
        _add(style, "color", colour)
        _add(style, measure, size)
    points, lines = _named(document, "Folder", _("Points")), _named(document, "Folder", _("Lines"))
    for name, point in drawing.points.items():
        mark = _placemark(points, name, "control" if is_control(point) else "new")
        data = SubElement(mark, "ExtendedData")
        for key, value in {"role": point.role, **{k: f"{v:.4f}" for k, v in attributes(point).items()}}.items():
            _add(SubElement(data, "Data", name=key), "value", value)
        _add(SubElement(mark, "Point"), "coordinates", _coordinates(places[name]))
    for start, end, line_kind in drawing.lines:
        mark = _placemark(lines, f"{start}–{end}", "measured" if line_kind == "measured" else "sight")
        line = SubElement(mark, "LineString")
        _add(line, "tessellate", "1")
        _add(line, "coordinates", _coordinates(places[start], places[end]))
    indent(root, " ")
    written: bytes = tostring(root, encoding="UTF-8", xml_declaration=True)
    return written + b"\n"


def _add(parent: Element, tag: str, text: str) -> None:
    SubElement(parent, tag).text = content.one_line(text)


def _named(parent: Element, tag: str, name: str) -> Element:
    element = SubElement(parent, tag)
    _add(element, "name", name)
    return element


def _placemark(folder: Element, name: str, style: str) -> Element:
    mark = _named(folder, "Placemark", name)
    _add(mark, "styleUrl", f"#{style}")
    return mark


def _coordinates(*places: tuple[float, float]) -> str:
    return " ".join(f"{longitude:.9f},{latitude:.9f}" for longitude, latitude in places)
