"""Messages about reductions, heights and coordinate systems."""

MESSAGES = {
    # Coordinate systems
    "epsg_unknown": "EPSG:{epsg} is not a known coordinate system; give the code of the map grid, such as 25832",
    "epsg_not_projected": "EPSG:{epsg} ({system}) is not a map grid; give the code of a projected system",
    "epsg_unsupported": "The projection of EPSG:{epsg} ({system}) cannot be computed; give a constant grid factor",
    "coordinates_outside": (
        "these points lie outside the area of {system}: {points:list}; check the EPSG code, and any zone number in "
        "front of east"
    ),
    "coordinates_swapped": (
        "these points lie outside the area of {system}, but inside with east and north swapped: {points:list}; check "
        "the order of the columns"
    ),
    "coordinates_mirrored": (
        "these points lie outside the area of {system}, but inside if their axes point south and west: "
        "{points:list}; say where the axes point"
    ),
    "coordinates_in_other_unit": (
        "these points lie outside the area of {system}, but inside if feet and metres were mixed up: {points:list}; "
        "check the unit of the coordinates"
    ),
    "grid_in_other_foot": (
        "{system} counts in the other kind of foot than the observations; check that the coordinates were read in "
        "the right one"
    ),
    "beyond_projection": "The coordinates lie beyond the reach of {system}; check them and the EPSG code",
    "grid_needs_control": (
        "No observed point has coordinates in {system}, so its scale is not known here; add a control point, give a "
        "constant grid factor, or compute without the coordinate system"
    ),
    "grid_distorts": (
        "{system} changes the distances here by {ppm} ppm, more than a grid made for surveying does; check the "
        "EPSG code"
    ),
    # Reductions
    "refraction_implausible": "{value} is no coefficient of refraction; the usual one is 0.13",
    "factor_implausible": "{value} is no scale factor; give one near 1, such as 0.9996",
    "mean_height_implausible": "{value} m is no height on the earth; correct the mean height",
    "geoid_height_implausible": "{value} m is no height of the geoid above an ellipsoid; correct it",
    "height_needed": (
        "The distances cannot be reduced to the ellipsoid, because no station has a height; give the height of a "
        "control point or the mean height of the survey, or say that this reduction is already applied"
    ),
    "mean_height_assumed": (
        "These points have no height, and their distances were reduced from the mean of the others, {height:length}: "
        "{points:list}; 10 m of error make 1.6 ppm, so give the mean height if that matters"
    ),
    "applied_factor_and_grid": (
        "The instrument's scale factor was taken out, and the reduction to the grid skipped as already applied; if "
        "that factor is the grid's, state only one of the two"
    ),
    "vectors_not_reduced": "Vectors are taken as differences of grid coordinates, and were not reduced",
    "subtense_angle_impossible": "the angle of a subtense bar must be above zero and below a right angle; correct it",
    "bar_length_impossible": "the length of a subtense bar must be above zero; correct it",
    "bar_length_needed": "a subtense angle needs the length of the bar; give it in a column bar_length",
    "subtense_and_distance": "the sight has both a subtense angle and a distance; give each a row of its own",
    "subtense_precision_assumed": (
        "the precision of the subtense angles is not given, and 1″ stands in for it; give it in a column "
        "sd_subtense_angle"
    ),
    # Faces and sets
    "reading_disagrees": "the {kind:kind} {at:at} differs from its repetitions by {gap:angle}; check it",
    "length_disagrees": "the {kind:kind} {at:at} differs from its repetitions by {gap:length}; check it",
    "more_readings_disagree": "{count} more readings differ from their repetitions; see the table of faces and sets",
    # What a misclosure looks like
    "grid_missing": (
        "The misclosure looks like a missing grid scale: the distances fit when changed by {ppm} ppm; reduce them "
        "to the grid, by its EPSG code or a constant factor"
    ),
    "height_missing": (
        "The misclosure looks like a missing height reduction: the distances fit when changed by {ppm} ppm; reduce "
        "them to the ellipsoid"
    ),
    "both_missing": (
        "The misclosure looks like a missing grid scale and height reduction: the distances fit when changed by "
        "{ppm} ppm; reduce them by the EPSG code of the grid"
    ),
    "grid_twice": (
        "The misclosure looks like a grid scale applied twice: the distances fit when changed by {ppm} ppm; if the "
        "instrument has applied it, say so"
    ),
    "height_twice": (
        "The misclosure looks like a height reduction applied twice: the distances fit when changed by {ppm} ppm; "
        "if the instrument has applied it, say so"
    ),
    "both_twice": (
        "The misclosure looks like a grid scale and height reduction applied twice: the distances fit when changed "
        "by {ppm} ppm; if the instrument has applied them, or the control is on the ground, say that both are applied"
    ),
    "scale_error": (
        "The misclosure looks like a scale error: the distances fit when changed by {ppm} ppm; check for a missing "
        "grid scale or height reduction, the instrument's scale and weather settings, and the control"
    ),
    "wrong_foot": (
        "The misclosure looks like the wrong kind of foot: the distances fit when changed by {ppm} ppm, which is "
        "what separates US survey feet from international feet; check the unit of each file"
    ),
    "ends_in_different_feet": (
        'The misclosure looks like the wrong kind of foot: it is 2 ppm of the coordinates, as if "{start}" and '
        '"{end}" were one in US survey feet and one in international feet; check the unit of each'
    ),
    "feet_read_as_metres": (
        "The misclosure looks like feet taken for metres: the distances are 3.28 times too long for the control; "
        "check the unit of each file"
    ),
    "metres_read_as_feet": (
        "The misclosure looks like feet taken for metres: the control is 3.28 times too large for the distances; "
        "check the unit of each file"
    ),
    # Heights
    "heights_disagree": (
        "the height differences from the two ends differ by up to {gap:length} on {sights:list}; check the "
        "instrument and target heights"
    ),
    "height_misclosure": (
        "The heights of {line} misclose by {gap:length}, far more than their precision explains; check the known "
        "heights, and the instrument and target heights"
    ),
    "heights_unchecked": "No closure checks the heights of {points:list}",
    # Merged names
    "same_unreadable": '"{text}" does not name two points; write the old name and the one that stays, as in 1087=103',
    "same_unknown_point": '"{point}" is to be renamed, but nothing mentions it; check the name',
    "same_twice": '"{point}" is given two new names; keep one',
    "same_in_a_circle": "The new names of {points:list} lead round in a circle; let one of them stay",
    "same_sights_itself": '"{station}" sights "{target}", so they cannot be one point; check the names',
    # Output files
    "output_unknown": "this is no kind of file that can be written; end the name in one of {suffixes:list}",
    "output_is_input": "this is one of the input files, and is not overwritten; choose another name",
    "output_unwritable": "the file cannot be written: {reason}",
}
