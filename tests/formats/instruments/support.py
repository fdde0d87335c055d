import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from traverses.engine.geometry import DEGREE, GON
from traverses.engine.problems import Refusal
from traverses.engine.units import Units
from traverses.formats.cells import ReadOptions
from traverses.formats.reading import read_field_file
from traverses.reports.messages import describe


def read(content, file="job.raw", **options):
    """Every warning is put into words on the way, so that one without a message fails its test."""
    field_file = read_field_file(
        file, content.encode() if isinstance(content, str) else content, ReadOptions(**options)
    )
    for warning in field_file.survey.warnings if field_file else ():
        describe(warning, Units())
    return field_file


def survey_of(content, **options):
    return read(content, **options).survey


def refused(content, **options):
    """Return the words of each fault, by its code."""
    with pytest.raises(Refusal) as caught:
        read(content, **options)
    return {problem.code: describe(problem, Units()) for problem in caught.value.problems}


def warned(survey):
    return {warning.code: describe(warning, Units()) for warning in survey.warnings}


def gon(value):
    return pytest.approx(value * GON, abs=1e-9)


def dms(degrees, minutes=0, seconds=0):
    return pytest.approx((degrees + minutes / 60 + seconds / 3600) * DEGREE, abs=1e-9)


def metres(value):
    return pytest.approx(value, abs=1e-7)


PIECES = [b"", b"nan", b"inf", b"1e999", b"-", b"0", b"9" * 30, b",", b" ", b"\n", b"\0", b"\xff", b"|", b"*", b"."]
EDITS = st.lists(
    st.tuples(st.floats(0, 1), st.integers(0, 12), st.sampled_from(PIECES) | st.binary(max_size=3)), max_size=5
)


def check_garbled(text, edits, kept):
    data = text.encode()
    for share, length, piece in edits:
        at = int(share * len(data))
        data = data[:at] + piece + data[at + length :]
    try:
        field_file = read(data[: int(kept * len(data))])
    except Refusal as refusal:
        assert all(describe(problem, Units()) for problem in refusal.problems)
        return
    survey = field_file.survey if field_file else None
    for record in (*survey.points, *survey.sights, *survey.observations) if survey else ():
        assert all(math.isfinite(value) for value in record if isinstance(value, float))
        assert record.origin.line


def garbling(test):
    """Give the test `edits` to make, and the share of the file that is `kept`."""
    quick = settings(max_examples=100, derandomize=True, deadline=None, database=None)
    return quick(given(edits=EDITS, kept=st.just(1) | st.floats(0, 1))(test))
