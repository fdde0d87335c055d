"""Messages about least squares."""

_OR_APPROXIMATE = "or give approximate coordinates if the observations do determine them"

MESSAGES = {
    # Choices
    "not_one_traverse": "The data is not exactly one traverse, so least squares was used",
    "kinds_unused": "This method does not use these kinds of observation, and least squares does: {kinds:kinds}",
    "rule_needs_least_squares": "The rule limits the accuracy of points, which only least squares can test",
    "role_without_coordinates": '"{point}" cannot be {role} control: it has no coordinates; check the name',
    "exclusion_unused": "There is no {kind:kind} {at:at} to exclude; check it, or take the exclusion back",
    "exclusion_unreadable": '--exclude "{text}" cannot be read; write it like "distance:4,5=wrong prism"',
    "two_roles": '"{point}" is given two roles; choose one',
    "excluded": "The {kind:kind} {at:at} is excluded: {reason}",
    "points_unused": "The file neither fixes nor adjusts these points, so their sights were left out: {points:list}",
    # What is not determined
    "nothing_determined": "The observations determine no new point",
    "lacks_distance": '"{point}" gets no coordinates: it has only a direction; add a distance or another sight',
    "lacks_direction": (
        '"{point}" gets no coordinates: it has only distances, to {others:list}; add a direction or another distance'
    ),
    "lacks_orientation": (
        '"{point}" gets no coordinates: nothing orients its sights, which join it to {others:list}; '
        "add a sight to another determined point"
    ),
    "lacks_target": '"{point}" gets no coordinates: a resection takes three targets; add one, or a distance',
    "on_danger_circle": (
        '"{point}" gets no coordinates: it lies on the danger circle through {others:list}, or its directions '
        "contradict each other; add a distance or another target"
    ),
    "rays_do_not_cross": (
        '"{point}" gets no coordinates: its sights with {others:list} are not oriented or do not cross; '
        "add a distance, or check the names"
    ),
    "two_solutions": (
        "{all:list}: no coordinates, because two places fit {points:list} equally well; "
        "add an observation, or give approximate coordinates"
    ),
    "part_apart": (
        "{points:list}: no coordinates, because nothing ties them to control or to the rest of the network; "
        f"add such sights, check the names, {_OR_APPROXIMATE}"
    ),
    "part_on_one_point": (
        "{points:list}: no coordinates, because they hang on {others:list} alone and can turn about it; "
        "add a sight that orients them"
    ),
    "part_too_weak": (
        "{points:list}: no coordinates, because their sights with {others:list} do not hold them; "
        f"add distances or angles, {_OR_APPROXIMATE}"
    ),
    "heights_undetermined": (
        "{points:list}: no heights, because no height difference or zenith angle leads there from a known one"
    ),
    "two_heights": (
        "{points:list}: no heights, because slope distances do not tell up from down; "
        "add a zenith angle, or give approximate heights"
    ),
    "barely_determined": "Barely determined, as near a danger circle or where rays graze: {points:list}",
    # Datum
    "local_datum": (
        "The control does not fix the network, so it is adjusted as a free one: its place or its north is arbitrary, "
        "and the ellipses show its inner accuracy"
    ),
    "may_be_mirrored": (
        "Distances alone do not tell left from right, so the coordinates may show the network's mirror image; "
        "add an angle, or give approximate coordinates of three points"
    ),
    "datum_points_astray": (
        "{points:list}: left out of the datum, because the given coordinates lie far from where the observations "
        "lead; check them"
    ),
    "local_heights": "No height is fixed, so the heights are relative to an arbitrary level",
    "held_values_conflict": "the known {kind:kind} {at:at} contradicts other known values; remove or correct one",
    "held_value_unused": "the known {kind:kind} {at:at} differs from what the fixed points give, and was not used",
    "correlations_impossible": "the covariances from here on are not positive definite; correct them",
    # Heights
    "no_known_height": "No heights: no sight with a zenith angle and a target height leads to a known height",
    "heights_left_out": "{count} sights give no height: they lack a target height, or lead to no known height",
    "heights_taken_as_zero": (
        'instrument or target heights are missing, first at "{station}", and were taken as zero; give any that are not'
    ),
    # Checking the control
    "too_little_control": (
        "The control can be checked only where the observations join two control points or more; "
        "add sights to further control"
    ),
    "no_free_network": (
        "The observations do not hold together without the control, so they cannot check it; "
        "add distances or sights between the stations"
    ),
    # Planning
    "plan_unsighted": '"{point}" is not determined: no sight leads to it; add one',
    "plan_part_apart": "{points:list}: not determined, because nothing ties them to control; add such sights",
    "plan_part_too_weak": (
        "{points:list}: not determined, because their sights with {others:list} do not hold them; "
        "add distances, backsights or a sight to other control"
    ),
    "plan_sight_unusable": (
        'The sight from "{station}" to "{target}" is not used: it needs two points of the plan that lie apart'
    ),
    # Writing for GNU Gama
    "mark_not_exportable": (
        "GNU Gama cannot hold the {kind:kind} {at:at}: its target has a known bearing but no place; "
        "give the target coordinates"
    ),
    "gama_needs_all_components": (
        "GNU Gama cannot hold the {kind:kind} {at:at} without its other components; exclude all of them or none"
    ),
    "gama_cannot_correlate": (
        "GNU Gama cannot hold the correlations of the {kind:kind} {at:at}: they join different sets or kinds"
    ),
    "gama_cannot_name": 'XML cannot hold a character in the name "{point}"; rename the point',
    # Results
    "not_converged": (
        "The adjustment does not converge, so there are no coordinates; look for a gross blunder or a wrong name"
    ),
    "far_off": "the {kind:kind} {at:at} is far from what the other observations give; correct it or remove it",
    "no_redundancy": "No observation is checked by another, so a blunder would not show",
    "no_suspect": (
        "The global test fails, but no single observation stands out; the precision may be stated too finely, "
        "or the control, a scale or the units may be wrong"
    ),
}
