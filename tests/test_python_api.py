"""The Python API gives what the command gives, and refuses in words."""

import json
import math
import pickle
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from surveyweb import api
from surveyweb.arguments import parser
from surveyweb.command import main
from tests.simulation import traverse

ROOT = Path(__file__).parent.parent
EXAMPLES = ROOT / "traverses" / "examples"
FILES = [EXAMPLES / "control.csv", EXAMPLES / "field-book.csv"]


def test_the_example_in_the_docs_runs_without_django(tmp_path):
    shutil.copytree(EXAMPLES, tmp_path, dirs_exist_ok=True)
    example = re.search(r"```python\n(.*?)```", (ROOT / "docs" / "api.md").read_text(encoding="utf-8"), re.DOTALL)[1]
    script = f"import sys\nsys.path.insert(0, {str(ROOT)!r})\n{example}\nassert 'django' not in sys.modules"
    done = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True, check=True)
    assert "A 91938.36 222574.73" in done.stdout
    assert (tmp_path / "report.pdf").read_bytes().startswith(b"%PDF")


def test_files_in_memory_give_the_true_coordinates():
    simulation = traverse("connected", 5)
    files = ("book.csv", simulation.field_book_csv().encode()), ("control.csv", simulation.control_csv().encode())
    points = api.adjust(api.read(*files)).document["points"]
    assert {point["name"] for point in points} == set(simulation.truth)
    assert all(math.dist((p["east"], p["north"]), simulation.truth[p["name"]][:2]) < 0.02 for p in points)


@pytest.mark.parametrize(
    ("keywords", "options"),
    [
        ({"method": None, "robust": False, "fixed": [], "applied": []}, ""),
        ({"method": "transit", "tolerance": "de-bw-2"}, "--method transit --tolerance de-bw-2"),
        ({"geoid_height": -30, "mean_height": "500m"}, "--geoid-height=-30 --mean-height 500m"),
        ({"grid_factor": 0.9996, "applied": ["curvature"]}, "--grid-factor 0.9996 --applied curvature"),
        (
            {"method": "least-squares", "weighted": ["A", "E"], "robust": True, "exclude": ["distance:A,1=slipped"]},
            "--method least-squares --weighted A,E --robust --exclude distance:A,1=slipped",
        ),
    ],
)
def test_the_document_is_that_of_the_command(capsys, keywords, options):
    main(["compute", *map(str, FILES), "--json", *options.split()])
    printed, result = json.loads(capsys.readouterr().out), api.adjust(api.read(*FILES), **keywords)
    assert (result.document, result.verdict) == (printed, printed["verdict"])


def test_every_option_of_the_command_is_a_keyword():
    options = vars(parser().parse_args(["compute", "FILE"])).keys() - {"command", "files", "json", "output"}
    assert options == set(api._KEYWORDS.values())


def test_reading_options_and_names_with_commas():
    control = ("control.txt", b"a,b;100;200\nP;200;200\n")
    book = ("book.csv", b'station,target,direction,distance\n"a,b",P,0,\n"a,b",7,90,50\n')
    survey = api.read(control, book, columns=["point", "x", "y"], axes="ne", angles="deg", same=["7=N"])
    points = api.adjust(survey, method="least-squares", fixed=["a,b", "P"]).document["points"]
    assert [(p["east"], p["north"]) for p in points if p["name"] == "N"] == [pytest.approx((250, 100))]


def test_a_refusal_names_the_file_the_line_and_the_value():
    with pytest.raises(api.Refused, match=r"^bad\.csv, line 3: .*12x4") as caught:
        api.read(("bad.csv", b"point,east,north\nA,1,2\nB,12x4,3\n"))
    assert caught.value.problems[0][2:] == ("bad.csv", 3)
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


@pytest.mark.parametrize("keywords", [{"method": "bowditch"}, {"sd_direction": 0.001}, {"refraction": math.nan}])
def test_a_bad_value_is_refused_by_its_keyword_and_nothing_is_printed(capsys, keywords):
    with pytest.raises(api.Refused, match=f"`{next(iter(keywords))}`"):
        api.adjust(api.read(*FILES), **keywords)
    assert capsys.readouterr() == ("", "")


@pytest.mark.parametrize("keywords", [{"tol": "de-bw-2"}, {"angles": "gon"}, {"robust": "no"}, {"fixed": {"A": 1}}])
def test_a_wrong_keyword_is_a_type_error(keywords):
    with pytest.raises(TypeError, match=next(iter(keywords))):
        api.adjust(api.read(*FILES), **keywords)


def test_writing_is_all_or_nothing_and_spares_the_input(tmp_path):
    files = [Path(shutil.copy(file, tmp_path)) for file in FILES]
    result = api.adjust(api.read(*files))
    for outputs in ([files[0]], [tmp_path / "points.csv", tmp_path / "points.kml"], [tmp_path / "points.doc"]):
        with pytest.raises(api.Refused, match=outputs[-1].name):
            result.write(*outputs)
    assert sorted(tmp_path.iterdir()) == files
    assert files[0].read_bytes() == FILES[0].read_bytes()
