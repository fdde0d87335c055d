"""100,000 sights in each instrument format, and the refusal of files that are past the limits."""

import io
import random
import sys
import tempfile
import time
import zipfile
from pathlib import Path

from tests.benchmarks.measuring import Figure, run_process
from tests.formats.instruments.writers import WRITERS, Setup, Shot, written
from traverses.formats import limits
from traverses.formats.cells import ReadOptions
from traverses.formats.reading import read_field_file

SIGHTS = 100_000
REFUSING = "import sys; from surveyweb.command import main; sys.stderr = sys.stdout; sys.exit(main(sys.argv[1:]) != 2)"


def job():
    """5,000 set-ups of 20 sights. Four characters are all that SDR2x has for a name."""
    uniform = random.Random(1).uniform

    def shot(number):
        return Shot(str(5000 + number % 5000), uniform(0, 399), uniform(90, 110), uniform(5, 500), 1.5 + number % 2)

    return [Setup(f"{index + 1}", 1.55, [shot(20 * index + n) for n in range(20)]) for index in range(SIGHTS // 20)]


def packed(sheet):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", sheet)
    return file.getvalue()


def oversized():
    """Each is as large as the other limits allow, with its fault at the end."""
    room = limits.LARGEST_FILE - 2 * limits.LONGEST_LINE
    row, element = b"P1,1000.000,2000.000," + b"x" * 78 + b"\n", b"<a>" + b"x" * 32 + b"</a>\n"
    yield "File size", bytes(limits.LARGEST_FILE + 1)
    yield "Rows", b"1,2,3\n" * (room // 6)
    yield "Line length", row * (room // len(row)) + b"x" * (limits.LONGEST_LINE + 1)
    yield "XML depth", b"<LandXML>" + element * (room // len(element)) + b"<a>" * 200
    yield "XML elements", b"<LandXML>" + b"<a/>" * (room // 4)
    yield "Unpacked size", packed(bytes(limits.LARGEST_UNPACKED + 1))
    cell = b'<c r="A1"><v>1</v></c>'
    yield "Cells", packed(b"<sheetData>" + cell * (2 * room // len(cell)) + cell.replace(b"A1", b"XFD1048576"))


def measure():
    setups = job()
    for kind in WRITERS:
        data, seconds = written(kind, setups).encode(), []
        for _ in range(3):
            start = time.process_time()
            field_file = read_field_file("job", data, ReadOptions())
            seconds.append(time.process_time() - start)
            assert len(field_file.survey.sights) == SIGHTS
        yield Figure(f"{kind}, CPU time, median of 3", sorted(seconds)[1], "s", at_most=3)
    with tempfile.TemporaryDirectory() as folder:
        for title, data in oversized():
            (path := Path(folder, "job")).write_bytes(data)
            process = run_process(sys.executable, "-c", REFUSING, "inspect", path)
            assert b"the limit of" in process.output
            yield Figure(f"{title}: refusal, whole process", process.seconds, "s", at_most=2)
            yield Figure(f"{title}: peak memory", process.megabytes, "MB", at_most=2000, decimals=0)
