"""What holds for every export."""

import hashlib
import io
import os
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from pypdf import PdfReader

from tests.exports.support import APPROVAL, PUBLISHED, blundered, report_of
from traverses.reports.exports import EXPORTS, export


def failed_but_approved():
    return report_of(blundered("least-squares"), epsg=25832, approval=APPROVAL, published=PUBLISHED, for_client=True)


def digests():
    report = failed_but_approved()
    return [hashlib.sha256(export(suffix, report)).hexdigest() for suffix in EXPORTS]


def python(program, **environment):
    folder, command = Path(__file__).parents[2], [sys.executable, "-c", program]
    return subprocess.check_output(command, cwd=folder, env=os.environ | environment, text=True).split()


@pytest.mark.parametrize("suffix", EXPORTS)
def test_the_reason_for_an_approval_is_in_the_file(suffix):
    written = export(suffix, failed_but_approved())
    if suffix == "pdf":
        text = PdfReader(io.BytesIO(written)).pages[0].extract_text()
    elif suffix == "xlsx":
        text = zipfile.ZipFile(io.BytesIO(written)).read("xl/sharedStrings.xml").decode()
    else:
        # DXF cuts a long text into pieces.
        text = written.decode().replace("\n  3\n", "").replace("\n  1\n", "")
    assert "Reason: The client accepts 5 cm" in text
    assert "see letter" in text
    assert (PUBLISHED.checksum in text) == (suffix != "csv")
    assert "field-book" not in text


def test_the_same_report_gives_the_same_bytes_in_another_process():
    program = f"from {__name__} import digests; print(*digests())"
    assert python(program, PYTHONHASHSEED="7", TZ="Asia/Tokyo") == digests() == digests()


def test_no_writer_is_loaded_before_it_is_needed():
    loaded = python("import sys, traverses.reports.exports; print(*sys.modules)")
    assert "traverses.reports.exports" in loaded
    assert not {"reportlab", "xlsxwriter", "ezdxf", "pyproj", "django"} & set(loaded)
