"""Why a result cannot be exported."""

MESSAGES: dict[str, str] = {
    "export_no_plan": "No point of this result has coordinates in plan, so there is nothing to draw; export a table",
    "export_needs_epsg": (
        "Longitude and latitude need a coordinate system; give the EPSG code of the one that the control points are in"
    ),
    "export_local_frame": (
        "The coordinates are local, so they have no place on the globe; tie the survey to control points in EPSG:{epsg}"
    ),
    "export_not_transformed": (
        "These points cannot lie in EPSG:{epsg}: {points:list}; check the code, the unit and the order of the axes"
    ),
}
