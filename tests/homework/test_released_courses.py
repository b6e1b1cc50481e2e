"""Each zip holds a course that a release graded, with marks by hand, and its downloads."""

import zipfile
from pathlib import Path

from classroom import decide, export, marks, page, run, send, solved, table


def unpacked(version, folder):
    path = Path(__file__).parents[1] / "released" / f"course_format_{version}.zip"
    with zipfile.ZipFile(path) as old:
        old.extractall(folder)
    return folder / "course", folder / "inbox"


def results(course):
    rows = (row for row in table(course / "marks.csv") if row["set"])
    return {(r["id"], r["set"]): (r["status"], r["automatic"], r["total"]) for r in rows}


def assert_takes_new_work(course, file, student):
    before = results(course)
    send(course.parent / "new" / file, solved(course, "hw02_probability"))
    run("grade", course, course.parent / "new")
    added = {(student, "hw02_probability"): ("needs marking", "16", "")}
    assert results(course) == before | added


def test_a_format_1_course_keeps_its_marks_and_ids_and_takes_new_work(tmp_path):
    course, inbox = unpacked(1, tmp_path)  # written by 8aaf6e5
    before = results(course)
    assert before["eleve-un-dcbf4a", "hw02_probability"] == ("complete", "16", "17.5")
    run("feedback", course, "--output", tmp_path / "pages")
    assert results(course) == before and "Très clair" in page(course, "final")
    run("grade", course, inbox)
    assert results(course) == before and len(before) == 5

    assert_takes_new_work(
        course, "threestudent_LATE_4101_90500_hw02.ipynb", "threestudent-4101-90001-e38e40"
    )


def test_a_format_2_course_keeps_its_marks_and_ids_and_takes_new_work(tmp_path):
    course, inbox = unpacked(2, tmp_path)  # written by 9b6c316
    before = results(course)
    assert before["leeann-canvas-4101-01045f", "template"] == ("complete", "3", "5")
    before["eleve-un-dcbf4a", "template"] = (
        "complete",
        "3",
        "4",
    )  # typed, and not yet taken in
    run("feedback", course, "--output", tmp_path / "pages")
    assert results(course) == before and "Très clair" in page(course, "leeann")
    for download in ("canvas", "moodle2", "plain"):
        run("grade", course, inbox / download)
    assert results(course) == before and len(before) == 7

    assert_takes_new_work(course, "leeann_4101_90500_hw02.ipynb", "leeann-canvas-4101-01045f")


def test_what_format_2_chose_blindly_is_not_exported_until_it_is_settled(tmp_path):
    course, inbox = unpacked(2, tmp_path)
    worksheet = "Identifier,Full name,Group,Grade\nParticipant 2,Di Ng,Owls,{}\n"
    worksheet += "Participant 7,Ed Roy,Falcons,{}\nParticipant 502,Cy Fox,,{}\n"
    written, said = export(course, worksheet.format("", "", ""))
    assert written.decode() == worksheet.format("", "5", "") and "unknown order" in said
    assert marks(course)["Cy Fox"]["total"] == "0.5"

    run("grade", course, inbox / "moodle")
    assert marks(course)["Cy Fox"]["status"] == "in doubt"
    decide(course, "final.ipynb", decision="use")
    run("grade", course, inbox / "moodle")
    written, _ = export(course, worksheet.format("", "", ""))
    assert written.decode() == worksheet.format("", "5", "3.5")  # with the same mark by hand
