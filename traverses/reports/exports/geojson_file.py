"""Points and lines as GeoJSON."""

from traverses.formats.json_text import encode
from traverses.reports.exports import content
from traverses.reports.exports.geographic import attributes, on_globe
from traverses.reports.exports.report import Report


def write(report: Report) -> bytes:
    drawing, places, notes = on_globe(report)
    features = [
        _feature("Point", places[name], {"name": name, "role": point.role, **attributes(point)})
        for name, point in drawing.points.items()
    ]
    features += [
        _feature("LineString", [places[start], places[end]], {"from": start, "to": end, "kind": kind})
        for start, end, kind in drawing.lines
    ]
    about = {"name": content.one_line(content.title(report)), "description": "\n".join(notes)}
    return encode({"type": "FeatureCollection", **about, "features": features}) + b"\n"


def _feature(shape: str, coordinates: object, properties: dict[str, object]) -> dict[str, object]:
    return {"type": "Feature", "geometry": {"type": shape, "coordinates": coordinates}, "properties": properties}
