"""What can be wrong with reductions, heights and coordinate systems."""

MESSAGES = {
    "epsg_unknown": "EPSG:{epsg} is not a known coordinate system; give the code of the map grid, such as 25832",
    "epsg_not_projected": "EPSG:{epsg} ({system}) is not a map grid; give the code of a projected system",
    "epsg_unsupported": "the projection of EPSG:{epsg} ({system}) cannot be computed; give a constant grid factor",
    "coordinates_outside": "{points:list}: outside the area of {system}; check the EPSG code, and any zone number in "
    "front of east",
    "coordinates_swapped": "{points:list}: outside the area of {system}, but inside with east and north swapped; check the "
    "order of the columns",
    "coordinates_mirrored": "{points:list}: outside the area of {system}, but inside if the axes point south and west; "
    "say where the axes point",
    "coordinates_in_other_unit": "{points:list}: outside the area of {system}, but inside if feet and metres were mixed "
    "up; check the unit of the coordinates",
}
