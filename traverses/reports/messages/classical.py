"""Messages about traverses and node networks."""

MESSAGES = {
    # Measurements
    "no_observations": "There are no observations; add a field book or a traverse sheet",
    "metres_assumed": (
        "the headings name no unit of length and were read as metres, though another table is in feet; "
        "if these are feet too, write [ft] or [usft] in a heading"
    ),
    "face_assumed": (
        'at "{station}" the first reading to "{target}" follows one in face II, and was taken as face I; '
        "if it is not, put the face I reading first or give zenith angles"
    ),
    "slope_without_zenith": 'the slope distance from "{station}" to "{target}" has no zenith angle, and was not used',
    "directions_disagree": (
        'the readings from "{station}" to "{target}" differ by {spread:angle}; check them, and if the circle was '
        "moved in between, give each round a set of its own"
    ),
    "distances_disagree": 'the distances between "{start}" and "{end}" differ by {spread:length}; check them',
    "targets_disagree": (
        'the known targets at "{station}" give orientations {spread:angle} apart; check their names and coordinates'
    ),
    "control_distance": (
        'the distance between the control points "{start}" and "{end}" differs from their coordinates by '
        "{gap:length}; check both points"
    ),
    "two_bearings": 'the line from "{start}" to "{end}" has two different known bearings; keep one',
    "same_place": '"{first}" and "{second}" lie at one place; correct them, or give them one name if they are one',
    "returns_to_start": (
        'The traverse from "{first}" comes back to where it began, but ends on "{second}"; check that name'
    ),
    # Routes
    "route_unknown_point": 'The route names "{point}", which no observation mentions; correct {control[route]}',
    "route_repeats": 'The route passes "{point}" twice; only a ring may come back, and only to its first station',
    "route_too_short": "The route {route:route} is too short; a traverse needs two stations, and a ring three",
    "gap_distance": 'the route has a gap: no distance was measured between "{start}" and "{end}"; add it',
    "gap_angle": (
        'the route has a gap: no angle was measured at "{station}" between "{backsight}" and "{foresight}"; add it'
    ),
    "tie_not_control": (
        '"{point}" has no coordinates, and the sight from "{start}" to "{end}" has neither a distance nor a known '
        "bearing; add the missing control point or the value"
    ),
    "end_not_control": (
        '"{point}" ends the traverse and sights "{target}", but has no coordinates; add it to the control points, '
        "or compute without this tie with {control[route]} {route:typed}"
    ),
    "target_not_control": (
        '"{point}" would orient the traverse at "{station}", but has no coordinates; add it to the control points, '
        "or compute without this tie with {control[route]} {route:typed}"
    ),
    "has_nodes": (
        "Three or more traverses meet at {nodes:list}; use the node method, or pick one traverse with {control[route]}"
    ),
    "no_traverse": "The observations hold no traverse: no run of distances and angles leads from station to station",
    "traverse_not_tied": "{route:route} is not tied to the control of the other traverses; compute it by itself",
    "stations_not_reached": (
        "no run of angles and distances leads to {points:list}; add the missing observations, check the names, "
        "or pick one traverse with {control[route]}"
    ),
    "traverse_count": "The observations hold {count} traverses",
    "other_stations": "These stations lie off the traverse: {points:list}",
    "points_left_out": "These points get no coordinates from this method: {points:list}",
    "sights_unused": "These sights are no part of a traverse, and were not used: {sights:list}",
    "bearing_unused": 'The known bearing from "{start}" to "{end}" was not used; it differs by {gap:angle}',
    "shot_twice": '"{point}" is the mean of the shots from {stations:list}, which lie up to {gap:length} apart',
    "shots_doubtful": (
        'the targets that orient the side shots at "{station}" disagree by {spread:angle}; check their names and '
        "readings"
    ),
    "spur_unchecked": (
        "Nothing checks these stations or the points shot from them: {points:list}; if their run ends on a control "
        "point, add its coordinates"
    ),
    # Forms
    "form_ring": "{traverse} is a ring: it closes even if all its distances have a scale error, or if it is turned",
    "form_one-sided": "{traverse} has a direction tie at one end only: there is no angular misclosure to check",
    "form_unoriented": "{traverse} has no direction tie: only its length is checked",
    "form_open": "{traverse} is open: nothing checks its coordinates",
    "form_free": "{traverse} is free: nothing checks its coordinates",
    "local_origin": 'The coordinates are local: "{point}" is taken as (0, 0)',
    "local_north": 'The bearings are local: the side from "{start}" to "{end}" is taken as due north',
    "precision_assumed": (
        "The instrument's precision was not given in full, and 1 mgon and 3 mm + 2 ppm stand in for what is "
        "missing; set it with {control[precision]}"
    ),
    # Methods
    "transit_along_axis": (
        "{route:route} runs along a coordinate axis, so the transit rule has nothing to spread the misclosure "
        "across it on; use the compass rule"
    ),
    "crandall_straight": (
        "{route:route} is straight, so Crandall's rule cannot remove a lateral misclosure by changing the sides; "
        "use Leemann's method or the compass rule"
    ),
    "leemann_ring": (
        "{route:route} is a ring, and Leemann's method needs the line between two end points; use Schmid's method "
        "or the compass rule"
    ),
    "schmid_one_angle": (
        "{route:route} has too few angles for the two runs of Schmid's method; use Leemann's method or the compass rule"
    ),
    "split_needs_ring": 'Only a ring has a split; leave out "{point}"',
    "split_not_in_ring": 'The split "{point}" is no station of the ring {route:route}; choose one of them',
    "cannot_close": (
        "This method cannot close {route:route}: the misclosure is too large for its shape; use the compass rule, "
        "which also looks for a blunder"
    ),
    "wild_corrections": (
        "The method changes a side of {traverse} by {change:length}, far more than the misclosure; "
        "the compass rule suits its shape better"
    ),
    # Blunders
    "cannot_locate": "The misclosure of {traverse} is too large, but its one check cannot show where the error lies",
    "no_single_blunder": (
        "No single angle or side explains the misclosure of {traverse}; check the control points, the units and "
        "the scale, or look for several errors"
    ),
    "ring_may_be_turned": (
        'The closure cannot show which reading at "{station}" is wrong, and correcting the other one would leave '
        "the whole ring turned; check the field book, or measure the set again"
    ),
    "shots_may_be_turned": (
        'The closure cannot show which reading at "{station}" is wrong, and correcting the other one would leave '
        "the side shots from there turned; check the field book before you rely on them"
    ),
    "run_outdated": "The data has changed since this run; run the computation again first",
    # Nodes
    "node_takes_no_route": "The node method finds its traverses by itself; leave out {control[route]}",
    "no_closed_traverse": "No traverse ends on control points or nodes at both ends; use the compass rule",
    "node_not_oriented": (
        'node "{point}" gets no orientation for all its traverses: none that starts with a sight to a known target '
        "reaches its set; add such a sight or the missing direction"
    ),
    "nodes_not_tied": "No traverse leads from a control point to the nodes {nodes:list}; add the control",
    "only_way_to_node": "{traverse} is the only way to its node: nothing checks it, or the points beyond it",
    # Indirect connections
    "flat_triangle": (
        "the connection triangle {points:route} is flat or does not close, so it gives no distance; check its two "
        "angles, or lay the base across the line of sight"
    ),
    "weak_triangle": "the connection triangle {points:route} has only {angle:angle} at its apex, and is weak",
    "triangles_disagree": (
        'the connection triangles give distances from "{station}" to "{point}" that differ by {spread:length}; '
        "check their bases and angles"
    ),
    "far_point_too_near": (
        '"{far_point}" is nearer to "{point}" than "{station}" is, which leaves two connecting angles; '
        "sight a known point farther away"
    ),
    # Calculators
    "danger_circle": "The new point lies on the danger circle through its targets, and is not determined; add a ray",
    "rays_too_few": "These rays do not determine the point: it takes two that cross, or three observed at the point",
}
