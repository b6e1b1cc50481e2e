"""From a download's paths to students. No notebook is run here. The layouts are imitated."""

import unicodedata
import zipfile

import pytest
from classroom import SET, blank, send, solved

from mclearn._homework.intake import download
from mclearn._homework.intake.attempts import choose
from mclearn._homework.intake.collect import collect, layouts_found, register
from mclearn._homework.intake.students import identify, left_over, student_id
from mclearn._homework.shared import notebooks
from mclearn._homework.shared.course import Course
from mclearn._homework.shared.decisions import Decisions

GRADESCOPE = b"""---
submission_11:
  :submitters:
  - :name: Ann Lee
    :sid: 00417
    :email: ann@example.edu
  - :name: Bo Ek
    :sid: '00418'
  :created_at: 2027-02-01 09:15:00.000000000 -08:00
"""
RECEIPT = "Name: {} ({})\r\nAssignment: Lab_1\r\n"
BB = "Lab_1_{}_attempt_2027-02-0{}-09-15-00"
# Each path holds bytes, or work under that Name line. Then: who is graded, on which file.
LAYOUTS = {
    "Canvas": (
        {
            "leeann_LATE_4101_90377_hw02-1.ipynb": "",
            "leeann_4101_90001_hw02.ipynb": "",
            "leeann_4102_90002_hw02.ipynb": "",
            "leeann_4102_90003_plot.png": b"",
            "ek_bo4103_question_5512_90004_hw02.ipynb": "",
            "ng_di4104_question_5512_90005_hw02.ipynb": "",
        },
        [("leeann", "90377"), ("leeann", "90002"), ("ek_bo", "4103"), ("ng_di", "4104")],
    ),
    "Canvas anonymous": (
        {
            "LATE_anon_Xy7Qa_90377_a.ipynb": "",
            "anon_Xy7Qa_90001_a.ipynb": "",
            "anon_b2_901_a.ipynb": "",
        },
        [("anon Xy7Qa", "90377"), ("anon b2", "901")],
    ),
    "Moodle": (
        {
            "Wei Wang_501_assignsubmission_file/hw.ipynb": "Wei Wang",
            "Wei Wang_501_assignsubmission_onlinetext/onlinetext.html": b"",
            "Wei Wang_502_assignsubmission_file_hw.ipynb": "Wei Wang",
            "Teilnehmer_503_assignsubmission_file_/hw.ipynb": "",
            "Teilnehmer_504_assignsubmission_file_/hw.ipynb": "",
        },
        [
            ("Wei Wang", "501"),
            ("Wei Wang", "502"),
            ("Teilnehmer 503", "503"),
            ("Teilnehmer 504", "504"),
        ],
    ),
    "Blackboard": (
        {
            BB.format("a_lee", 2) + "_a.ipynb": "",
            BB.format("a_lee", 2) + ".txt": RECEIPT.format("Ann Lee", "a_lee").encode(),
            BB.format("a_lee", 1) + "_longer name.ipynb": "",
            BB.format("b_lee", 1) + "_a.ipynb": "",
        },
        [("Ann Lee", "02-02"), ("b_lee", "b_lee")],
    ),
    "Brightspace": (
        {
            "71-900 - Ann Lee - Sep 24, 2027 1005 PM/a.ipynb": "",
            "71-900 - Ann Lee - Sep 24, 2027 926 PM/a.ipynb": "",
            "71-900 - Ann Lee - Sep 24, 2027 1205 AM/a.ipynb": "",
            "72-900 - Ann Lee - Sep 4, 2027 926 AM - a.ipynb": "",
            "index.html": b"",
        },
        [("Ann Lee", "1005"), ("Ann Lee", "72-")],
    ),
    "Gradescope": (
        {
            "assignment_5_export/submission_11/a.ipynb": "",
            "assignment_5_export/submission_metadata.yml": GRADESCOPE,
        },
        [("Ann Lee", "_11"), ("Bo Ek", "_11")],
    ),
    "GitHub Classroom": (
        {
            "hw-1-submissions/hw-1-ann-lee/hw01.ipynb": "",
            "hw-1-submissions/hw-1-ann-lee/README.md": b"",
            "hw-1-submissions/hw-1-ann-lee/data/rates.json": b"{}",
            "hw-1-submissions/hw-1-bo/work/hw01.ipynb": "",
        },
        [("ann-lee", "ann"), ("bo", "bo")],
    ),
    "plain folders and files": (
        {
            "hw2_final.ipynb": "Ann Lee",
            "hw2_final(1).ipynb": "Bo Ek",
            "project.ipynb": "Cy Fox",
            "project(1).ipynb": "Di Ng",
            "Ed Roy/draft.ipynb": "",
            "Ed Roy/hw01 ed.ipynb": "Ed",
            "Flo Wu.json": "",
        },
        [("Ann Lee", "final."), ("Bo Ek", "(1)"), ("Cy Fox", "project."), ("Di Ng", "(1)")]
        + [("Ed Roy", "hw01 ed"), ("Flo Wu", "json")],
    ),
}


def fill(course, folder, files, name="template"):
    for path, what in files.items():
        work = what if isinstance(what, bytes) else solved(course, name, what, explanation=path)
        send(folder / path, work, modified=10**9)


def sort_out(course, folder):
    """The entries to grade and those refused. The course remembers them, as `grade` does."""
    record = Course.open(course)
    attempts = collect(folder, {s: notebooks.read(record.blank(s)) for s in record.sets()})
    decisions = Decisions(record)
    register(record, folder, attempts)
    groups = identify(record, attempts, decisions)
    graded = [choose(record, theirs, decisions, False).stands.entry for theirs in groups]
    refused = left_over([a.entry for a in attempts if not a.notebook], graded)
    record.save()
    return graded, refused, layouts_found(attempts)


def zipped(folder):
    with zipfile.ZipFile(path := folder.with_suffix(".zip"), "w") as archive:
        for file in folder.rglob("*"):
            archive.write(file, file.relative_to(folder))
    return path


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("form", ["folder", "wrapped", "zip"])
def test_each_student_is_graded_once_on_the_latest_attempt(course, inbox, layout, form):
    files, expected = LAYOUTS[layout]
    fill(course, inbox / ("MATH 101-Week 2" if form != "folder" else ""), files)
    graded, refused, found = sort_out(course, zipped(inbox) if form == "zip" else inbox)
    assert (found, refused) == (layout, [])
    assert len({entry.id for entry in graded}) == len(graded) == len(expected)
    for student, part in expected:
        assert sum(e.student == student and part in e.file for e in graded) == 1, (
            student,
            graded,
        )


def test_accounts_times_and_lateness_are_recorded(course, inbox):
    for layout in ("Canvas", "Gradescope", "Brightspace"):
        fill(course, inbox, LAYOUTS[layout][0])
    facts = {e.account: (e.sent, e.late) for e in sort_out(course, inbox)[0]}
    assert facts["Canvas:4101"] == ("", True) and facts["Canvas:4102"] == ("", False)
    assert facts["Gradescope:00417"] == ("2027-02-01 09:15:00-08:00", False)
    assert facts["Brightspace:71"] == ("2027-09-24 22:05:00", False)


def test_an_id_lasts_into_the_next_set_unless_the_platforms_does_not(course, tmp_path):
    moodle = "{}_501_assignsubmission_file/a.ipynb"
    fill(course, tmp_path / "a", {"leeann_4101_901_a.ipynb": "", moodle.format("Bo Ek"): ""})
    fill(
        course,
        tmp_path / "b",
        {"roeann_4101_955_b.ipynb": "", moodle.format("Cy Fox"): ""},
        SET,
    )
    first, second = ({e.account: e.id for e in sort_out(course, tmp_path / f)[0]} for f in "ab")
    assert first["Canvas:4101"] == second["Canvas:4101"]
    assert first["Moodle:501"] != second["Moodle:501"]


@pytest.mark.parametrize(
    "files",
    [
        {"project.ipynb": "", "project (1).ipynb": ""},
        {"hw01.ipynb": "", "hw01 (1).ipynb": ""},
        {"Section A/Lee/a.ipynb": "", "Section B/Lee/a.ipynb": ""}
        | {"Section A/Ek.ipynb": "", "Section B/Ng.ipynb": ""},
        {"lee_2027_101_a.ipynb": "", "ek_2027_102_a.ipynb": ""},
        {"Lee/a.ipynb": "Ann Lee", "Lee/a (1).ipynb": "Bo Ek"},
    ],
)
def test_in_doubt_both_are_graded(course, inbox, files):
    fill(course, inbox, files)
    graded, *_ = sort_out(course, inbox)
    assert sorted(entry.file for entry in graded) == sorted(files)
    told_by_name_lines = all(files.values())
    assert told_by_name_lines or sum(bool(entry.notes) for entry in graded) >= 2
    assert [e.id for e in sort_out(course, inbox)[0]] == [e.id for e in graded]


def test_a_namesake_in_a_later_download_is_not_merged(course, tmp_path):
    fill(course, tmp_path / "a", {"Lee.ipynb": "Ann Lee"})
    fill(course, tmp_path / "b", {"Lee.ipynb": "Bo Lee"})
    (ann,), (bo,) = (sort_out(course, tmp_path / folder)[0] for folder in "ab")
    assert ann.id != bo.id and "may be the same student" in bo.notes[0]


@pytest.mark.parametrize("name", ["Ann Lee/hw01{}.ipynb", "Ann_Lee_hw01{}.ipynb"])
def test_an_untouched_copy_never_beats_real_work(course, inbox, name):
    fill(course, inbox, {name.format(""): ""})
    send(inbox / name.format(" (1)"), blank(course), modified=10**9)
    (entry,), *_ = sort_out(course, inbox)
    assert entry.file == name.format("") and "untouched" in entry.notes[0]


@pytest.mark.parametrize(
    ("path", "student"),
    [
        ("hw01/A Student.ipynb", "A Student"),
        ("A_Student-HW01_mean (2).ipynb", "A Student"),
        ("hw01_mean-Copy1.ipynb", "Typed Name"),
        ("Week 2/typed name.ipynb", "typed name"),
        (unicodedata.normalize("NFD", "Élève.ipynb.json"), "Élève"),
    ],
)
def test_whose_file_it_is(course, inbox, path, student):
    fill(course, inbox, {path: "Typed Name", ".ipynb_checkpoints/litter.ipynb": ""}, SET)
    (entry,), refused, _ = sort_out(course, inbox)
    assert (entry.student, entry.set, refused) == (student, SET, [])


def test_names_in_a_zip_from_windows_keep_their_letters(course, inbox):
    fill(course, inbox, {"a.ipynb": ""})
    (inbox / "S1ren Jo2o").mkdir()
    (inbox / "a.ipynb").rename(inbox / "S1ren Jo2o" / "a.ipynb")
    path = zipped(inbox)  # Python would write any other names as UTF-8
    path.write_bytes(path.read_bytes().replace(b"S1ren Jo2o/", "Søren João/".encode("cp850")))
    with zipfile.ZipFile(path) as archive:
        assert archive.testzip() is None
    assert [entry.student for entry in sort_out(course, path)[0]] == ["Søren João"]


def test_ids_ignore_case_but_not_accents():
    assert student_id("ÉLÈVE") == student_id("élève") != student_id("eleve")
    assert student_id("学生") != student_id("学徒")


def test_what_cannot_be_graded_gets_one_row_a_student_and_says_why(course, inbox):
    cases = {
        "a.pdf": (b"%PDF", "not a notebook"),
        "b.ipynb": (b"[1]", "not a Jupyter notebook"),
        "c.ipynb": (b'{"cells": []}', "none of the released sets"),
        BB.format("d", 1) + "_d.pdf": (b"%PDF", "not a notebook"),
    }
    fill(course, inbox, {name: work for name, (work, _) in cases.items()})
    send(inbox / (BB.format("d", 1) + ".txt"), b"")
    graded, refused, _ = sort_out(course, inbox)
    assert not graded and len(refused) == len(cases)
    assert all(cases[entry.file][1] in entry.notes[0] for entry in refused)


@pytest.mark.parametrize("name", ["../a.ipynb", "/a.ipynb", "a\\..\\..\\a.ipynb", "C:/a.ipynb"])
def test_a_zips_paths_cannot_leave_its_folder(course, tmp_path, name):
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        archive.writestr(name, b"{}")
    with pytest.raises(ValueError, match="leaves its folder"):
        sort_out(course, tmp_path / "a.zip")


@pytest.mark.parametrize("limit", ["MOST_FILES", "MOST_BYTES"])
def test_a_zip_past_a_limit_is_refused_unread(course, inbox, monkeypatch, limit):
    fill(course, inbox, {"a.ipynb": "", "b.ipynb": ""})
    monkeypatch.setattr(download, limit, 1)
    monkeypatch.delattr(zipfile.ZipFile, "read")
    with pytest.raises(ValueError, match="the limits are"):
        sort_out(course, zipped(inbox))
