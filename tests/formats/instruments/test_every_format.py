"""What holds for all the readers alike."""

import pytest

from tests.formats.instruments.support import check_garbled, garbling, gon, metres, read, refused, survey_of, warned
from tests.formats.instruments.writers import JOB, WRITERS, Setup, Shot, written
from traverses.engine.problems import Refusal
from traverses.engine.units import Units
from traverses.reports import messages

every_format = pytest.mark.parametrize("kind", WRITERS)
LINE_FORMATS = [kind for kind in WRITERS if "XML" not in kind]


@every_format
def test_the_sights_come_back_in_order_and_unreduced(kind):
    text = written(kind)
    field_file = read(text)
    wanted = [
        (station, shot.target, setup, gon(shot.direction), None, metres(shot.slope_distance), gon(shot.zenith), height)
        for setup, (station, height, shots) in enumerate(JOB)
        for shot in shots
    ]
    survey = field_file.survey
    assert [sight[:8] for sight in survey.sights] == wanted
    assert [sight.target_height for sight in survey.sights] == [s.target_height for one in JOB for s in one.shots]
    assert kind.split("-")[0] in field_file.format
    assert survey.units == Units("deg" if kind == "JobXML" else "gon", "m")
    assert {point[1:3] + point[5:6] for point in survey.points} <= {(2000, 1000, "listed")}
    assert not survey.warnings
    assert survey.sights[-1].origin.file == "job.raw"
    assert "1234" in text.splitlines()[survey.sights[-1].origin.line - 1]


@pytest.mark.parametrize("kind", LINE_FORMATS)
def test_every_line_is_counted(kind):
    text = "Waiting for data\n" + written(kind)
    field_file = read(text)
    assert field_file.lines_used + sum(field_file.skipped.values()) == text.count("\n")
    assert field_file.skipped["text before the data"] == 1


@every_format
@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
        lambda text: text.replace("\n", "\r").encode() + b"\x1a",
        lambda text: text.replace("\n", "\n\n").encode("utf-16"),
        lambda text: text.encode() + bytes(201),
    ],
)
def test_a_file_saved_again_reads_the_same(kind, save):
    text = written(kind)
    assert [s[:9] for s in survey_of(save(text)).sights] == [s[:9] for s in survey_of(text).sights]


@every_format
def test_a_damaged_sight_is_reported_and_the_rest_is_offered(kind):
    lines = written(kind).splitlines()
    sound = survey_of(written(kind)).sights
    number = sound[0].origin.line
    lines[number - 1] = lines[number - 1].replace("505", "5O5")
    survey = survey_of("\n".join(lines) + "\n")
    assert [(warning.code, warning.origin.line) for warning in survey.warnings] == [("record_number", number)]
    assert [sight[:7] for sight in survey.sights] == [sight[:7] for sight in sound[1:]]


@every_format
def test_sights_never_slide_to_the_station_before_a_damaged_record(kind):
    lines = written(kind).splitlines()
    index = next(index for index, line in enumerate(lines) if "P3" in line)
    record = lines[index]
    if "XML" in kind:
        damaged = [record.replace("1.48", "1.4B"), record.replace("P3", "")]
    else:
        damaged = [record[:at] + "~" + record[at + 1 :] for at in range(len(record))]
        damaged += [record[:at] for at in range(1, len(record))] + [record[at:] for at in range(1, record.index("P3"))]
    for line in damaged:
        try:
            survey = survey_of("\n".join([*lines[:index], line, *lines[index + 1 :]]) + "\n")
        except Refusal:
            continue
        last = [sight for sight in survey.sights if sight.target == "K7"]
        assert last, line
        assert last[0].station != "P2", line


@every_format
def test_a_target_with_the_name_of_its_station_is_another_point(kind):
    survey = survey_of(written(kind, [Setup("7", 1.5, [Shot("7", 10, 100, 20, 1.5)])]))
    assert survey.sights[0][:2] == ("7", "7 (target)")
    assert "7 (target)" in warned(survey)["target_like_station"]


@pytest.mark.parametrize("kind", ["SDR33", "RW5", "JobXML", "Nikon RAW", "GTS-7", "LandXML", "STAR*NET"])
def test_a_job_without_data_is_refused(kind):
    assert list(refused(written(kind, []))) == ["nothing_to_read"]


@pytest.mark.parametrize(
    ("kind", "right", "wrong"),
    [
        ("GSI-16", "21.322", "21.329"),
        ("GSI-8", "31..00", "31..02"),
        ("SDR33", "213111", "713111"),
        ("RW5", "UN1", "UN7"),
        ("RW5", "AU1", "AU4"),
        ("M5", "gon", "rad"),
        ("Nikon RAW", "Metres", "Chains"),
        ("GTS-7", "M,G", "M,R"),
        ("LandXML", "grads", "turns"),
        ("STAR*NET", "Meters", "Links"),
    ],
)
def test_an_unknown_unit_is_refused_with_its_line(kind, right, wrong):
    text = written(kind)
    line = text[: text.index(right)].count("\n") + 1
    assert f"line {line}: " in refused(text.replace(right, wrong))["file_unit_unknown"]


@pytest.mark.parametrize(
    ("content", "file", "code"),
    [
        (b"\x01\x00\x00\x00\x07\x80" * 50, "yard.job", "binary_job"),
        (b"Trimble General Survey\x00\x00\x01" * 9, "yard", "binary_job"),
        (b"For R5|Adr 0001|TR START|\n", "yard.dat", "format_unread"),
        (b"_'S1_(_)1.500_+P4_ ?+00012345m0900000\n", "yard.raw", "format_unread"),
    ],
)
def test_files_of_other_kinds_are_refused_with_what_to_do(content, file, code):
    assert "export the job as" in refused(content, file=file)[code]


@pytest.mark.parametrize(
    "text",
    ["A 100 200\nB 110 210\nC 120 220\nD 130 230\n", "point east north\nC 1 2\nD 3 4\n", "SS,1,2\nST,3,4\n"],
)
def test_a_table_is_not_taken_for_an_instrument_file(text):
    assert read(text) is None


@pytest.mark.parametrize("kind", ["SDR33", "GTS-7"])
def test_a_last_line_that_may_be_cut_is_doubted(kind):
    assert "last_line_open" in warned(survey_of(written(kind).rstrip()[:-2]))


@pytest.mark.parametrize("kind", LINE_FORMATS)
def test_a_stray_byte_costs_only_its_line(kind):
    survey = survey_of(written(kind).encode("utf-8-sig").replace(b"K7", b"K\xff") + b"\x02 \x1a\n")
    assert len(survey.sights) == 5
    assert "record_name" in warned(survey)


def test_a_flood_of_damage_is_summed_up():
    survey = survey_of(written("Nikon RAW") + "SS,9,1.5,x,0,100,10:00:00\n" * 130)
    assert len(survey.warnings) == 101
    assert "30 more" in warned(survey)["more_warnings"]


def test_no_other_subject_takes_the_code_of_a_message_about_files():
    for subject in (messages.field_files, messages.reading):
        assert subject.MESSAGES.items() <= messages.MESSAGES.items()


@every_format
@garbling
def test_a_cut_or_garbled_file_gives_a_result_or_a_refusal(kind, edits, kept):
    check_garbled(written(kind), edits, kept)
