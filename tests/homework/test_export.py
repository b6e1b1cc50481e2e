"""`mclearn export` and `mclearn feedback`. The gradebooks are imitated."""

import re
import shutil
import zipfile

import pytest
from classroom import export, run, send, solved, type_in

FILES = [
    "leeann_LATE_4101_90001_a.ipynb",
    "ekbo_4102_90002_a.ipynb",  # never marked
    "ngdi_4103_90003_a.ipynb",
    "Zoë Wang_501_assignsubmission_file/a.ipynb",
    "Lab 1_cfox_attempt_2027-02-01-09-15-00_a.ipynb",
    "71-900 - Ed Roy - Sep 24, 2027 926 PM/a.ipynb",
]
# "<old|new>" is a cell that must change, and everything else must stay byte for byte.
GRADEBOOKS = {
    "Canvas": (
        "Student,ID,SIS User ID,SIS Login ID,Section,Template (4567),Current Score\r\n"
        "    Points Possible,,,,,5.00,(read only)\r\n"
        '"Lee, Ann",4101,000417,alee,01,<|4.5>,\r\n'
        '"Ek, Bo",4102,000418,bek,01,1.00,\r\n'
        '"Ng, Di",4103,000419,dng,01,EX,\r\n'
        '"Wang, Zoë",4104,000420,zw,01,<0.00|4.5>,\r\n'
    ),
    "Moodle": (
        "Identifier;Full name;Grade;Maximum Grade;Last modified (grade);Feedback comments\n"
        'Participant 501;Zoë Wang;<|4.5>;5,00;-;"two\nlines"\n'
        "Participant 502;Zoë Wang;;5,00;-;\n"
    ),
    "Blackboard": (
        '"Last Name"\t"First Name"\t"Username"\t"Student ID"\t'
        '"Template [Total Pts: 5 Score] |123"\n'
        '"Fox"\t"Cy"\t"CFox"\t"007"\t<"Needs Grading"|"4.5">\n'
    ),
    "Brightspace": (
        "OrgDefinedId,Username,Last Name,First Name,Template Points Grade,End-of-Line Indicator\n"
        "#0071,#eroy,Roy,Ed,<|4.5>,#\n#0072,#a,Wang,Zoë,,#\n#0073,#b,Wang,Zoë,,#"
    ),
}


def before_and_after(text):
    return (re.sub(r"<(.*?)\|(.*?)>", side, text) for side in (r"\1", r"\2"))


@pytest.fixture(scope="module")
def marked(released, remembered_runs, tmp_path_factory):
    root = tmp_path_factory.mktemp("marked")
    course = shutil.copytree(released, root / "course")
    for name in FILES:
        send(root / "inbox" / name, solved(course, "template"))
    run("grade", course, root / "inbox")
    for student in ("leeann", "ngdi", "Zoë Wang", "cfox", "Ed Roy"):
        type_in(course, student, mark="1.5")
        run("grade", course, root / "inbox")
    return course


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("platform", GRADEBOOKS)
def test_one_column_is_filled_and_every_other_byte_stays(marked, platform, encoding):
    before, after = before_and_after(GRADEBOOKS[platform])
    written, said = export(marked, before, encoding=encoding)
    assert written == after.encode(encoding)
    assert f"{platform} gradebook" in said


def test_what_is_left_alone_or_doubtful_is_listed(marked):
    before, _ = before_and_after(GRADEBOOKS["Canvas"])
    _, said = export(marked, before.replace("5.00", "10.00"))
    for words in ["still needs marking", "excused", "no rows fit", "late; no penalty"]:
        assert words in said
    assert "matched by name, to Wang, Zoë" in said and "0.00 became 4.5" in said
    assert "out of 10, but template is out of 5" in said


def test_a_moodle_worksheet_may_be_in_any_language_but_not_of_another_assignment(marked):
    text = "Identifiant,Nom complet,Note\nParticipant 501,Zoë Wang,\n"
    with pytest.raises(ValueError, match="give --column one of .*'Note'"):
        export(marked, text)
    assert export(marked, text, "--column", "Note")[0].endswith(b",4.5\n")
    text = "Identifier,Full name,Grade\nParticipant 501,Someone Else,\n"
    written, said = export(marked, text)
    assert written == text.encode() and "worksheet of this assignment" in said
    assert "Kept the old out.csv" in said


def test_a_doubtful_column_or_file_is_refused(marked):
    two = "Student,ID,Lab 1 (1),Lab 10 (2)\nA,4101,,\n"
    assert export(marked, two, "--column", "lab 1")[0].endswith(b"4101,4.5,\n")
    for text, options, words in [
        (two, [], "plainly named by none of"),
        (two, ["--column", "ID"], "says who a student is"),
        (two, ["--set", "hw09"], "is not one set"),
        (two, ["--column", "Lab 1", "--output", marked.parent / "in.csv"], "name a new one"),
        ("a,b\n1,2\n", [], "no headings of a gradebook"),
        ("PK\x03\x04", [], "save it as CSV"),
    ]:
        with pytest.raises(ValueError, match=words):
            export(marked, text, *options)


def test_feedback_goes_back_under_the_platforms_own_names(marked, tmp_path):
    assert "1 of them give a provisional" in run(
        "feedback", marked, "--output", tmp_path / "f.zip"
    )
    run("feedback", marked, "--set", "template", "--output", tmp_path / "f")
    with zipfile.ZipFile(tmp_path / "f.zip") as archive:
        assert set(archive.namelist()) == {
            *FILES[:3],
            *(n.replace(".ipynb", ".html") for n in FILES[3:]),
        }
        for name in archive.namelist():
            assert archive.read(name) == (tmp_path / "f" / name).read_bytes()
    with pytest.raises(ValueError, match="there already"):
        run("feedback", marked, "--output", tmp_path / "f.zip")
