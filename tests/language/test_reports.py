"""Reports, figures and exports in German."""

import gettext
import io
import math
import re
from dataclasses import replace

import openpyxl
import pytest
from django.utils import translation
from hypothesis import given, settings
from hypothesis import strategies as st
from pypdf import PdfReader

from tests.engine.support import GON, places, read
from tests.exports.support import APPROVAL, NOON, report_of
from tests.language import catalogue, wordings
from traverses.engine.options import Exclusion, Options, Reduction
from traverses.engine.precision import Precision
from traverses.engine.problems import Origin, Refusal, problem
from traverses.engine.rules import RULES, Rule
from traverses.engine.units import Units
from traverses.figures.plan import base_layout
from traverses.formats import parsing
from traverses.formats.formatting import Formatter
from traverses.language import translator
from traverses.reports import amendments, names
from traverses.reports import settings as described
from traverses.reports.exports import export
from traverses.reports.exports.report import Approval, Report
from traverses.reports.messages import ON_A_PAGE, describe

UNITS = [Units(), Units("dms", "usft", "ne")]
METRIC = Formatter(Units())
DECIMAL_POINT = re.compile(r"\d\.\d")
# Units, and names that are the same in every language. The node network has the stations 1.1 to 3.3.
UNTRANSLATED = re.compile(
    r"\b(mm|m?gon|ft|US|ppm|sec|EPSG|Surveyweb|ALTA|NSPS|ETRS|UTC|UTM|WGS|zone|Salonen|Kovarik|[\w-]+\.csv|([123]\.[123])+)\b"
)


@pytest.fixture(autouse=True)
def german():
    with translation.override("de"):
        yield


@pytest.fixture
def blotted(monkeypatch):
    """A language without letters. It knows the texts of the German catalogue, so any other text shows."""
    known = gettext.GNUTranslations(io.BytesIO(catalogue.COMPILED.read_bytes()))._catalog

    def blot(key, text):
        return re.sub(r"(\{[^}]*\})|[A-Za-z.]", lambda found: found[1] or "#", text) if key in known else text

    monkeypatch.setattr(translator, "gettext", lambda text: blot(text, text))
    monkeypatch.setattr(translator, "ngettext", lambda one, many, count: blot((one, 0), many))
    monkeypatch.setattr(translator, "pgettext", lambda context, text: blot(f"{context}\x04{text}", text))


def english_in(texts):
    texts = set(texts)
    assert len(texts) > 20
    return {text for text in texts if re.search(r"[A-Za-z]{2}|\d\.\d", UNTRANSLATED.sub("", text))}


def bare_report(kind, units):
    return Report(wordings.result(kind), units, run=3, computed_at=NOON, approval=Approval("R", NOON, "№ 7"))


def pdf_text(report):
    return "\n".join(page.extract_text() for page in PdfReader(io.BytesIO(export("pdf", report))).pages)


def workbook_cells(report):
    book = openpyxl.load_workbook(io.BytesIO(export("xlsx", report)))
    return [[cell for row in sheet.values for cell in row if cell is not None] for sheet in book]


@pytest.mark.parametrize("units", UNITS)
@pytest.mark.parametrize("kind", wordings.RESULTS)
def test_a_result_has_no_english_and_no_decimal_point(blotted, kind, units):
    assert english_in(wordings.of_report(bare_report(kind, units))) == set()


@pytest.mark.parametrize("texts", [wordings.of_plan, wordings.of_comparisons, wordings.of_calculators])
def test_plans_comparisons_and_calculators_have_none(blotted, texts):
    assert english_in(texts(Units())) == set()


@pytest.mark.parametrize("kind", ["ring", "nodes", "network"])
def test_the_pdf_and_the_workbook_have_none(blotted, kind):
    report = bare_report(kind, Units())
    assert english_in(pdf_text(report).splitlines()) == set()
    assert english_in(cell for sheet in workbook_cells(report) for cell in sheet if isinstance(cell, str)) == set()


def test_the_pdf_speaks_the_trades_german():
    text = pdf_text(bare_report("ring", Units()))
    for words in ("Ringpolygon", "Brechungswinkel", "Winkelabschlussfehler", "Fehlergrenze", "02. März 2026"):
        assert words in text
    assert "[U+" not in text
    assert not DECIMAL_POINT.search(text)


@pytest.mark.parametrize("units", UNITS)
@pytest.mark.parametrize("kind", ["ring", "nodes", "network"])
def test_the_workbook_has_the_same_numbers_as_in_english(kind, units):
    def numbers():
        sheets = workbook_cells(bare_report(kind, units))
        return [[cell for cell in sheet if not isinstance(cell, str)] for sheet in sheets]

    found = numbers()
    with translation.override("en"):
        assert found == numbers()
    assert sum(map(len, found)) > 100


def test_the_csv_file_reads_back():
    result = wordings.result("network")
    survey = read(export("csv", report_of(result, approval=APPROVAL)))
    assert places(survey) == {name: pytest.approx(place, abs=5e-5) for name, place in places(result).items()}


@pytest.mark.parametrize("suffix", ["dxf", "geojson", "kml"])
def test_files_for_programs_keep_their_decimal_points(suffix):
    written = export(suffix, replace(bare_report("heights", Units()), epsg=25833)).decode()
    assert "Befund" in written
    assert not re.search(r"(?<![\d.])\d+,\d", written)


def test_figures_in_german():
    show = Formatter(Units("dms"))
    assert (METRIC.length(-1234.5), METRIC.angle(50.25 * GON), METRIC.recorded_length(100, 0)) == (
        "−1234,500",
        "50,2500",
        "100",
    )
    assert (show.angle(math.radians(10.51)), show.recorded_angle(math.radians(10.5))) == ("10°30′36,0″", "10°30′00″")
    assert show.quadrant_bearing(150 * GON) == "S 45°00′00,0″ O"
    assert (show.ratio(1 / 206_042), show.ratio(0.4)) == ("1:206\u202f042", "1:2,5")
    assert base_layout()["separators"] == ",\u202f"


@settings(derandomize=True, max_examples=200)
@given(st.floats(-6.28, 6.28), st.sampled_from(["gon", "deg", "dms", "mil"]), st.floats(-1e7, 1e7) | st.just(1.234))
def test_what_a_form_shows_reads_back(angle, unit, length):
    show = Formatter(Units(unit))
    assert "." not in show.recorded_angle(angle) + show.recorded_length(length)
    assert parsing.parse_angle(show.recorded_angle(angle), unit) == pytest.approx(angle, abs=1e-8)
    assert parsing.parse_length(show.recorded_length(length), "m") == pytest.approx(length, abs=6e-6)


def test_a_precision_reads_back():
    direction, distance, centring = described.precision_texts(
        Precision(0.00015 * GON, 0.001125, 1.5, 0.0005, 0.00125), "gon"
    )
    assert (direction, distance, centring) == ("0,15 mgon", "1,125 mm + 1,5 ppm", "0,5 mm; 1,25 mm")
    assert parsing.parse_small_angle(direction) == pytest.approx(0.00015 * GON)
    assert parsing.parse_distance_precision(distance) == pytest.approx((0.001125, 1.5))


@pytest.mark.parametrize("rule", ["us-fgcc-first", "us-alta", "de-nrw"])
def test_settings_stored_in_english_read_as_if_written_in_german(rule):
    reduction = Reduction(grid_factor=0.9996, mean_height=-95.331, applied=("curvature", "grid"))
    excluded = (Exclusion("angle", ("1.1", "", "1.2"), "off by 0.5 m"), Exclusion("height_difference", ("A", "B"), ""))
    options = Options("node", rule=RULES[rule], reduction=reduction, exclusions=excluded, roles=(("1.1", "check"),))
    with translation.override("en"):
        stored = described.of_options(options, METRIC)
    assert {key: described.localized(value) for key, value in stored.items()} == described.of_options(options, METRIC)
    labels = set(map(described.label, stored))
    assert {"Winkel 1.1 (Nullrichtung → 1.2)", "Höhenunterschied A–B", "Rolle von 1.1", "Verfahren"} <= labels
    assert labels.isdisjoint(stored)


@pytest.mark.parametrize(
    ("field", "old", "new", "expected"),
    [
        ("distance", "95.331 m", "95.313 m", "Strecke: 95,331 m → 95,313 m"),
        ("angle", "10°30′05.5″", "", "Winkel: 10°30′05,5″ → leer"),
        ("target", "1.10", "2.5 m", "Zielpunkt: 1.10 → 2.5 m"),
        ("row", "1.10; 5.2500 gon; 7.500 m", "", "Zeile: 1.10; 5,2500 gon; 7,500 m → gelöscht"),
    ],
)
def test_an_amendment_has_decimal_commas_in_values_and_not_in_names(field, old, new, expected):
    amendment = amendments.Amendment(Origin("a.csv", 4), "1.5", field, old, new)
    assert amendments.sentence(amendment) == f"a.csv, Zeile 4: 1.5, {expected}."


def test_only_a_built_in_rule_is_translated():
    built_in = RULES["de-nrw"]
    assert names.rule_title(built_in) == "Nordrhein-Westfalen und Brandenburg"
    assert names.rule_title(Rule("office-1", built_in.title, "")) == built_in.title


def test_a_message_translates_our_words_and_not_the_users():
    def said(*texts):
        with pytest.raises(Refusal) as refusal:
            read(*texts)
        return describe(refusal.value.problems[0], Units(), ON_A_PAGE)

    assert "Hochwert" in said("point,east\nA,1\n")
    assert " north " in said("point,east,north\nA,1,1x\n")
    assert re.search("1.csv, Zeile 2.*0,500 m", said("point,east,north\nA,1,1\n", "point,east,north\nA,1,1.5\n"))
    assert "1,5 " in describe(problem("factor_implausible", value="1.5"), Units())
    assert "12 und 3 weitere" in describe(problem("heights_unchecked", points=tuple(map(str, range(1, 16)))), Units())
