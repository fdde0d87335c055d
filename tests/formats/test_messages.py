"""Every problem that the code can report has a message, and gives it the values that it asks for."""

import ast
import string
from pathlib import Path

import pytest

import surveyweb
import traverses
from tests.simulation import FORMS
from traverses.engine.problems import Problem
from traverses.engine.units import Units
from traverses.reports.messages import MESSAGES, ON_A_PAGE, ON_THE_COMMAND_LINE, sentence

SAMPLES = {"length": 1.5, "angle": 0.1, "list": ("A", "B"), "route": ("A", "B"), "typed": ("A", "B"), "": "A"}
SAMPLES |= {"kind": "distance", "kinds": ("distance", "zenith"), "at": ("A", "B")}


def fields(code):
    parts = string.Formatter().parse(MESSAGES[code])
    return {name: kind for _, name, kind, _ in parts if name and not name.startswith("control[")}


def codes_in(expression):
    if isinstance(expression, ast.IfExp):
        return codes_in(expression.body) + codes_in(expression.orelse)
    return [expression.value] if isinstance(expression, ast.Constant) else []


def reported():
    """Yield each code in the source with the names of its values, or None where a dictionary supplies some."""
    for path in (path for package in (traverses, surveyweb) for path in Path(package.__file__).parent.rglob("*.py")):
        for call in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            name = isinstance(call, ast.Call) and call.args and getattr(call.func, "id", None)
            if name in ("problem", "refusal", "Unreadable"):
                given = {"text", "column"} if name == "Unreadable" else {keyword.arg for keyword in call.keywords}
                yield from ((code, None if None in given else given) for code in codes_in(call.args[0]))


def test_every_code_has_a_message_and_its_values():
    found = [*reported(), *((f"form_{form}", {"traverse"}) for form in FORMS if form != "connected")]
    assert len(found) > 80
    assert [code for code, _ in found if code not in MESSAGES] == []
    assert [code for code, given in found if given is not None and not fields(code).keys() <= given] == []


@pytest.mark.parametrize("controls", [ON_THE_COMMAND_LINE, ON_A_PAGE])
def test_every_message_formats(controls):
    for code in MESSAGES:
        values = {name: SAMPLES.get(kind, 1.5) for name, kind in fields(code).items()}
        text = sentence(Problem(code, values), Units(), controls)
        assert text
        assert "{" not in text, code
