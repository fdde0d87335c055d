"""From the ground to the grid, against surveys simulated in geocentric coordinates."""

import math
from dataclasses import replace

import pytest

from tests.engine.support import GON, METHODS, STATED, adjust, read, refused, warnings_of
from tests.engine.terrain import STATIONS, UTM, changed, horizontal, scaled, valley
from tests.simulation import traverse
from traverses.engine.compute import as_adjusted, compute
from traverses.engine.options import Exclusion, Options, Reduction
from traverses.engine.survey import Observation, Survey
from traverses.engine.units import Units
from traverses.formats import stored_run
from traverses.reports.terminal import result_text

ON_UTM = Reduction(epsg=UTM)
TERRAIN = valley()
SURVEY = TERRAIN.survey()


def as_sheet(survey):
    """Angles and forward sides, as a traverse sheet has them."""
    sights, names = {s[:2]: s for s in horizontal(survey).sights}, ("P", *STATIONS, "Q")
    rows = []
    for back, station, forward in zip(names, names[1:], names[2:], strict=False):
        angle = (sights[station, forward].direction - sights[station, back].direction) % math.tau
        rows.append(Observation("angle", (station, back, forward), angle))
        if distance := sights[station, forward].distance:
            rows.append(Observation("distance", (station, forward), distance))
    return Survey(survey.points, observations=tuple(rows), routes=(names,))


@pytest.mark.parametrize("method", [*METHODS, "node", "least-squares"])
def test_traverse_at_1500_m_near_the_edge_of_a_zone_closes_within_a_millimetre(method):
    result = adjust(SURVEY, method, reduction=ON_UTM)
    assert result.traverses[0].misclosure < 0.001
    assert abs(result.traverses[0].angular_misclosure) < 0.00005 * GON
    assert TERRAIN.largest_error(result) < 0.001
    assert TERRAIN.largest_height_error(result) < 0.001
    assert warnings_of(result).keys() <= {"precision_assumed"}


@pytest.mark.parametrize(
    ("epsg", "east", "north"),
    [
        (UTM, 500_000, 5_200_000),
        (32733, 210_000, 7_300_000),
        (31467, 3_600_000, 5_400_000),
        (2056, 2_780_000, 1_090_000),
        (5514, -560_000, -1_060_000),
        (2232, 950_000, 520_000),
        (3068, 48_000, 20_000),
    ],
)
def test_other_grids(epsg, east, north):
    terrain = valley(east, north, epsg=epsg)
    result = adjust(terrain.survey(), reduction=Reduction(epsg=epsg))
    assert result.traverses[0].misclosure < 0.001
    assert terrain.largest_error(result) < 0.001


def test_steps_agree_with_the_formulas_of_the_transverse_mercator():
    steps = {one.at: one for one in adjust(SURVEY, reduction=ON_UTM).reduced_sights}
    (east, north, height), (to_east, to_north, to_height) = TERRAIN.truth["3"], TERRAIN.truth["4"]
    first, second, radius = east - 500_000, to_east - 500_000, 0.9996 * 6_379_500
    side = steps["3", "4"]
    assert side.grid_factor == pytest.approx(0.9996 * math.cosh((first + second) / 2 / radius), abs=1e-7)
    arc_to_chord = -(to_north - north) * (2 * first + second) / 6 / radius**2
    # 0.108″ per km of the target's height, times cos²φ·sin 2A.
    skew = math.radians(0.108 / 3600) * 1.6 * 0.466 * math.sin(2 * TERRAIN.sight("3", "4")[0])
    assert side.arc_to_chord == pytest.approx(arc_to_chord + skew, rel=0.005)
    assert side.height == pytest.approx((height + to_height) / 2 + 1.6, abs=0.4)
    assert side.to_ellipsoid == pytest.approx(-side.horizontal * side.height / 6.37e6, rel=0.002)
    assert side.curvature == pytest.approx(-0.87 * side.horizontal * (to_height - height) / 2 / 6.38e6, rel=0.02)
    assert side.recorded + side.to_horizontal + side.curvature == pytest.approx(side.horizontal, abs=1e-9)
    assert side.horizontal + side.to_ellipsoid + side.to_grid == pytest.approx(side.reduced, abs=1e-9)
    assert side.reduced == pytest.approx(math.hypot(to_east - east, to_north - north), abs=0.0002)
    assert steps["A", "P"].reduced is None
    assert steps["A", "P"].arc_to_chord > 0


@pytest.mark.parametrize("method", ["compass", "least-squares"])
def test_traverse_sheet_is_reduced_with_the_heights_that_it_lists(method):
    listed = TERRAIN.survey(control=TERRAIN.truth, heights=TERRAIN.truth).points
    points = tuple(p if p.name in "PAEQ" else p._replace(east=None, north=None) for p in listed)
    result = adjust(replace(as_sheet(SURVEY), points=points), method, reduction=replace(ON_UTM, geoid_height=1.6))
    assert result.traverses[0].misclosure < 0.001
    assert abs(result.traverses[0].angular_misclosure) < 0.00005 * GON


def test_heights_above_the_geoid_need_its_height():
    lowered = replace(SURVEY, points=tuple(p._replace(height=p.height and p.height - 47) for p in SURVEY.points))
    assert adjust(lowered, reduction=replace(ON_UTM, geoid_height=47)).traverses[0].misclosure < 0.001
    assert adjust(lowered, reduction=ON_UTM).traverses[0].longitudinal == pytest.approx(-47 / 6.37e6 * 4283, rel=0.03)


def test_a_missing_height_is_never_guessed_in_silence():
    level = horizontal(TERRAIN.survey(heights=""))
    assert "no station has a height" in refused(adjust, level, reduction=ON_UTM)[0]
    given = adjust(level, reduction=replace(ON_UTM, mean_height=1540))
    assert given.traverses[0].misclosure < 0.005
    assert not given.warnings
    assumed = warnings_of(adjust(horizontal(SURVEY), reduction=ON_UTM))["mean_height_assumed"]
    assert assumed == {"points": ("1", "2", "3", "S", "4", "5"), "height": 1487.5}


def test_nothing_is_applied_twice():
    by_instrument = adjust(scaled(SURVEY, 0.9996), reduction=replace(ON_UTM, applied_factor=0.9996))
    assert TERRAIN.largest_error(by_instrument) < 0.001
    assert TERRAIN.largest_height_error(by_instrument) < 0.001
    plane = traverse().survey
    untouched = adjust(plane, reduction=replace(ON_UTM, applied=("ellipsoid", "grid")))
    assert untouched.points == adjust(plane).points
    assert untouched.reduced_sights == ()


def test_constant_factor_and_mean_height():
    survey = read("station,target,direction [gon],distance\nA,B,0,1000\n")
    reduction = Reduction(grid_factor=0.9996, to_ellipsoid=True, mean_height=638)
    assert adjust(survey, reduction=reduction).points[1].north == pytest.approx(999.6 / 1.0001, abs=1e-6)
    assert "No observed point has coordinates" in refused(adjust, survey, reduction=ON_UTM)[0]


def test_refraction_as_stated():
    survey = valley(refraction=-1.0).survey()
    stated, usual = (adjust(survey, reduction=replace(ON_UTM, refraction=k)) for k in (-1.0, 0.13))
    assert max(abs(leg.discrepancy or 0) for leg in stated.height_legs) < 0.001
    for leg in usual.height_legs[:6]:
        assert leg.discrepancy == pytest.approx(-1.13 * leg.length**2 / 6.38e6, rel=0.03)


@pytest.mark.parametrize("method", ["compass", "least-squares"])
def test_suspect_is_quoted_as_recorded(method):
    survey = horizontal(valley(500_000).survey())
    true = round(next(s.distance for s in survey.sights if s[:2] == ("3", "4")), 3)
    digits = f"{true:.3f}"
    wrong = float(digits[0] + digits[2] + digits[1] + digits[3:])
    sights = [
        s._replace(distance={"34": wrong, "43": None}.get(s.station + s.target, s.distance)) for s in survey.sights
    ]
    reduction = replace(ON_UTM, mean_height=1540)
    suspect = adjust(replace(survey, sights=tuple(sights)), method, reduction=reduction, precision=STATED).suspects[0]
    assert (suspect.kind, suspect.at) == ("distance", ("3", "4"))
    assert suspect.recorded_value == pytest.approx(wrong, abs=1e-9)
    assert suspect.likely_value == pytest.approx(true, abs=0.02)
    if method == "compass":
        assert suspect.explanation == "swap"
        assert wrong + suspect.corrections[0].change == pytest.approx(true, abs=1e-9)


def test_wrong_angle_is_quoted_as_recorded():
    sheet = as_sheet(SURVEY)
    rows = [o._replace(value=o.value + GON) if o.at == ("3", "2", "4") else o for o in sheet.observations]
    suspect = adjust(replace(sheet, observations=tuple(rows)), reduction=replace(ON_UTM, mean_height=1540)).suspects[0]
    assert suspect.recorded_value == pytest.approx(next(o.value for o in rows if o.at == ("3", "2", "4")), abs=1e-12)


def test_cartesian_slope_distances_and_zenith_angles():
    rows = [
        Observation("bearing", ("A", "B"), 0.0),
        Observation("slope_distance", ("A", "B"), 500.0),
        Observation("zenith", ("A", "B"), math.atan2(4, 3)),
    ]
    survey = replace(read("point,east,north,height\nA,0,0,100\n"), observations=tuple(rows))
    flat, reduced = (adjust(survey, reduction=Reduction(grid_factor=factor)).points[1] for factor in (None, 0.999))
    assert reduced.north == pytest.approx(0.999 * flat.north, abs=1e-4)
    assert reduced.height == pytest.approx(flat.height, abs=1e-4)


def test_exclusions_keep_the_reductions_and_the_heights():
    exclusions = (Exclusion("distance", ("2", "1"), "test"), Exclusion("height_difference", ("2", "1"), "test"))
    result = adjust(SURVEY, "compass", reduction=ON_UTM, exclusions=exclusions)
    assert TERRAIN.largest_error(result) < 0.001
    assert TERRAIN.largest_height_error(result) < 0.001
    assert result.height_legs[1].backward is None


def test_survey_as_adjusted_needs_no_further_reduction():
    result = compute(*as_adjusted(SURVEY, Options(reduction=ON_UTM)))
    assert TERRAIN.largest_error(result) < 0.001
    assert TERRAIN.largest_height_error(result) < 0.001


@pytest.mark.parametrize(
    "wrong", [{"grid_factor": 9996}, {"applied_factor": 0}, {"refraction": math.nan}, {"mean_height": 1e6}]
)
def test_implausible_settings_are_refused(wrong):
    assert " is no " in refused(adjust, SURVEY, reduction=Reduction(**wrong))[0]


def test_result_is_stored_and_shown():
    result = adjust(SURVEY, reduction=ON_UTM)
    assert stored_run.read_result(stored_run.write(result)) == result
    text = result_text(result, Units())
    assert all(title in text for title in ("Height sheet", "To ellipsoid", "Arc to chord", "EPSG:32633"))


def corrected(survey, suspect):
    changes = {one.origin: one for one in suspect.corrections}
    sights = (
        s._replace(**{one.kind: getattr(s, one.kind) + one.change}) if (one := changes.get(s.origin)) else s
        for s in survey.sights
    )
    return replace(survey, sights=tuple(sights))


def in_both_faces(survey):
    second = (
        s._replace(
            direction=(s.direction + math.pi) % math.tau,
            zenith=s.zenith and math.tau - s.zenith,
            origin=s.origin._replace(line=s.origin.line + 100),
        )
        for s in survey.sights
    )
    return replace(survey, sights=(*survey.sights, *second))


@pytest.mark.parametrize("both_ends", [False, True])
@pytest.mark.parametrize("method", ["compass", "least-squares"])
def test_suspect_on_the_slope_is_quoted_and_corrected_as_recorded(method, both_ends):
    survey = scaled(SURVEY, 0.9996)
    true = round(next(s.slope_distance for s in survey.sights if s[:2] == ("4", "5")), 3)
    digits = f"{true:.3f}"
    wrong = float(digits[0] + digits[2] + digits[1] + digits[3:])
    slopes = {"45": wrong} if both_ends else {"45": wrong, "54": None}
    sights = [s._replace(slope_distance=slopes.get(s.station + s.target, s.slope_distance)) for s in survey.sights]
    survey, reduction = replace(survey, sights=tuple(sights)), replace(ON_UTM, applied_factor=0.9996)
    suspects = adjust(survey, method, reduction=reduction, precision=STATED).suspects
    suspect = next(one for one in suspects if one.kind == "distance")
    assert suspect.recorded_value == pytest.approx(wrong, abs=1e-9)
    assert suspect.likely_value == pytest.approx(true, abs=0.02)
    if method == "compass":
        assert suspect.explanation == ("repeat" if both_ends else "swap")
        assert TERRAIN.largest_error(adjust(corrected(survey, suspect), method, reduction=reduction)) < 0.001


@pytest.mark.parametrize("blunder", [{"direction": GON}, {"slope_distance": 9.0}])
def test_a_correction_reaches_both_faces_beside_an_exclusion(blunder):
    survey = in_both_faces(changed(SURVEY, "3", "4", **blunder))
    options = {"reduction": ON_UTM, "precision": STATED, "exclusions": (Exclusion("distance", ("2", "1"), "test"),)}
    suspect = adjust(survey, "compass", **options).suspects[0]
    assert TERRAIN.largest_error(adjust(corrected(survey, suspect), "compass", **options)) < 0.002


def test_an_exclusion_by_line_takes_both_faces():
    line = next(s.origin.line for s in SURVEY.sights if s[:2] == ("3", "4"))
    survey = in_both_faces(changed(SURVEY, "3", "4", slope_distance=0.5))
    exclusions = (Exclusion("distance", ("3", "4"), "test", line=line),)
    assert TERRAIN.largest_error(adjust(survey, "compass", reduction=ON_UTM, exclusions=exclusions)) < 0.001


def test_zenith_angle_without_a_distance_takes_the_stated_refraction():
    terrain = valley(refraction=-1.0)
    survey = terrain.survey()
    zenith = terrain.sight("E", "Q")[1]
    sights = [
        s._replace(zenith=zenith, instrument_height=0.0, target_height=0.0) if s.target == "Q" else s
        for s in survey.sights
    ]
    reduction = replace(ON_UTM, refraction=-1.0, mean_height=2110)
    result = adjust(replace(survey, sights=tuple(sights)), "least-squares", reduction=reduction)
    # The usual coefficient would put it 2.1 m lower.
    assert next(p.height for p in result.points if p.name == "Q") == pytest.approx(terrain.truth["Q"][2], abs=0.01)


@pytest.mark.parametrize("method", ["compass", "least-squares"])
@pytest.mark.parametrize("faces", [lambda survey: survey, in_both_faces])
def test_zenith_angle_without_a_distance_gives_its_rise_on_the_ground(method, faces):
    # On the central meridian, grid distances are 640 ppm short: 7 cm of the rise of 110 m from 3 to 4.
    terrain = valley(500_000)
    survey = terrain.survey()
    sights = [s._replace(slope_distance=None) if s[:2] == ("3", "4") else s for s in survey.sights]
    result = adjust(faces(replace(survey, sights=tuple(sights))), method, reduction=ON_UTM)
    assert terrain.largest_height_error(result) < 0.001


def test_an_exclusion_elsewhere_leaves_a_zenith_angle_its_borrowed_side():
    sights = [s._replace(slope_distance=None) if s[:2] == ("3", "4") else s for s in SURVEY.sights]
    survey, exclusions = replace(SURVEY, sights=tuple(sights)), (Exclusion("distance", ("2", "1"), "test"),)
    result = adjust(survey, "compass", reduction=ON_UTM, exclusions=exclusions)
    assert [warning.code for warning in result.warnings] == ["excluded"]
    assert all(leg.forward is not None and leg.backward is not None for leg in result.height_legs[:6])
    exclusions = (Exclusion("zenith", ("3", "4"), "test"),)
    assert adjust(survey, "compass", reduction=ON_UTM, exclusions=exclusions).height_legs[3].forward is None
