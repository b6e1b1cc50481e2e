"""The instructor's path. A small made-up class is graded in real kernels."""

import copy
import json
import os
import re
import runpy
import shutil
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import nbformat
import pytest
from classroom import (
    MASTERS,
    SET,
    cell,
    contents,
    marks,
    page,
    run,
    send,
    solved,
    table,
    type_in,
)
from nbformat import v4

from mclearn import Estimate
from mclearn._homework.intake.repair import repair
from mclearn._homework.release import _generate, _seeded
from mclearn._homework.shared import notebooks
from mclearn._homework.shared.course import Course
from mclearn._homework.shared.tables import from_csv
from mclearn.exercises import homework

ANSWERS = runpy.run_path(str(Path(__file__).parent / "answers" / f"{SET}.py"))


@pytest.fixture(scope="module")
def term(released, tmp_path_factory):
    root = tmp_path_factory.mktemp("class")
    course, inbox = Path(shutil.copytree(released, root / "course")), root / "inbox"

    right = solved(course)
    right.metadata.kernelspec.name = "conda-env-other-py"
    windows = b"\xef\xbb\xbf" + notebooks.as_bytes(right).replace(b"\n", b"\r\n")
    send(inbox / "Rïght Answers" / "hw01 (1).ipynb", windows)
    send(inbox / "Rïght Answers" / "hw01.ipynb", solved(course, pooled=None))
    os.utime(inbox / "Rïght Answers" / "hw01.ipynb", (0, 0))

    noisy = "\nquiet = pooled\ndef pooled(*a):\n    warnings.warn('!')\n    return quiet(*a)"
    loops = solved(course, **dict.fromkeys(ANSWERS["HARD_CODED"], ""))
    cell(loops, "pooled").source = "import warnings" + ANSWERS["OTHER_STYLE"] + noisy
    send(inbox / "other_style_hw01_mean.ipynb", loops)

    wrong = solved(course, mean_wait="mean_wait = consultants_mean_wait", explanation="")
    rates = cell(wrong, "miss_rates")
    rates.source = rates.source.replace("mean = y.mean", "mean = 2 * truth - y.mean")
    report = cell(wrong, "clinic_report")  # right, but for a clinic of the student's choosing
    report.source += (
        "\nCONSULTATION = 2.0\nmine = clinic_report()\nclinic_report = lambda: mine"
    )
    send(inbox / "wrong.ipynb", wrong)

    constants = {k: f"def {k}(*_): return {v}" for k, v in ANSWERS["HARD_CODED"].items()}
    send(inbox / "=1+1, hard-coded.ipynb", solved(course, **constants, **{"pooled-check": "3"}))

    endless = "import time\ndef pooled(*_):\n    while True: print('.'); time.sleep(0.01)"
    broken = solved(course, pooled=endless, best_split="def (", **{"given-1": None})
    broken.cells.insert(0, v4.new_code_cell("import os; os._exit(1)"))
    send(inbox / "broken.ipynb", broken)
    send(inbox / "truncated.ipynb", windows[:5000])

    before = contents(inbox)
    said = run("grade", course, inbox, "--timeout", 12, "--jobs", 1)
    return SimpleNamespace(course=course, inbox=inbox, before=before, said=said)


@pytest.fixture
def graded(term, tmp_path):
    """A copy of the graded course, and a folder with one student's files to grade it again."""
    shutil.copytree(term.inbox / "Rïght Answers", tmp_path / "inbox" / "Rïght Answers")
    return Path(shutil.copytree(term.course, tmp_path / "course")), tmp_path / "inbox"


def test_each_student_gets_the_marks_earned(term):
    assert {name: row["automatic"] for name, row in marks(term.course).items()} == {
        "Rïght Answers": "16",
        "other style": "16",
        "wrong": "6",
        "'=1+1, hard-coded": "0",
        "broken": "10",
        "truncated": "",
    }
    assert contents(term.inbox) == term.before


@pytest.mark.parametrize(
    ("student", "words"),
    [
        ("Rïght Answers", "sent 2 files"),
        ("wrong", "explanation is blank"),
        ("'=1+1, hard-coded", "edited read-only cells: pooled-check"),
        ("'=1+1, hard-coded", "passed no check"),
        ("broken", "deleted cells: given-1"),
        ("broken", "pooled-check ran out of time"),
        ("broken", "best_split: SyntaxError"),
        ("broken", "crashed Python"),
        ("truncated", "cut short"),
    ],
)
def test_each_trouble_is_reported_by_name(term, student, words):
    assert words in marks(term.course)[student]["notes"]
    assert words in term.said


def test_written_answers_are_listed_and_hold_up_the_total(term):
    assert f"{SET}, explanation: 4 to mark" in term.said
    rows = marks(term.course)
    assert (rows["broken"]["status"], rows["broken"]["total"]) == ("needs marking", "")
    assert (rows["wrong"]["status"], rows["wrong"]["total"]) == ("complete", "6")
    assert "Not marked yet" in page(term.course, "broken")


def test_feedback_gives_reasons_but_no_hidden_test(term):
    assert "sides are swapped" in page(term.course, "wrong")
    for student in ("wrong", "broken", "Rïght Answers"):
        assert not re.search("def hidden|homework.require|guide", page(term.course, student))


def test_the_instructor_chooses_what_feedback_reveals(graded):
    course, inbox = graded
    record = Course.open(course)
    record.entries = {k: e for k, e in record.entries.items() if e.student == "wrong"}
    record.save()
    shutil.rmtree(inbox / "Rïght Answers")
    send(inbox / "empty.ipynb", b"")
    run("grade", course, inbox, "--reveal", "tests")
    assert "def hidden" in page(course, "wrong")
    run("grade", course, inbox, "--reveal", "nothing")
    assert not re.search("def hidden|swapped", page(course, "wrong"))
    assert Course.open(course).reveal == "nothing"


def test_a_mark_by_hand_outlives_regrading(graded):
    course, inbox = graded
    student, file = "Rïght Answers", inbox / "Rïght Answers" / "hw01 (1).ipynb"
    type_in(course, student, mark="3,5", comment="Très clair")
    run("grade", course, inbox)
    assert marks(course)[student]["total"] == "19.5"
    assert "Très clair" in page(course, student)
    assert marks(course)["truncated"]["status"] == "not graded"  # from the other folder

    (course / "by_hand.csv").unlink()
    send(file, solved(course, pooled=""))
    run("grade", course, inbox)
    assert marks(course)[student]["total"] == "16.5"
    assert "replaces an earlier version" in marks(course)[student]["notes"]

    send(file, solved(course, explanation="Second thoughts."))
    run("grade", course, inbox)
    row = next(row for row in table(course / "by_hand.csv") if row["student"] == student)
    assert (row["status"], row["recorded_mark"]) == ("changed since marked", "3.5")
    assert marks(course)[student]["by_hand"] == "3.5"


@pytest.mark.parametrize(
    "cells", [{"mark": "5"}, {"mark": "3/4"}, {"mark": "nan"}, {"mark": "1", "id": "nobody"}]
)
def test_a_faulty_sheet_is_refused_and_left_alone(graded, cells):
    course, inbox = graded
    type_in(course, "broken", **cells)
    before = contents(course)
    with pytest.raises(ValueError, match=r"by_hand.csv, row \d"):
        run("grade", course, inbox)
    assert contents(course) == before


def test_an_edited_marks_file_is_kept(graded):
    course, inbox = graded
    (course / "marks.csv").write_text("my own sums")
    assert "had been edited" in run("grade", course, inbox)
    assert (course / "backups" / "marks.1.csv").read_text() == "my own sums"


@pytest.mark.parametrize(("encoding", "gap"), [("utf-16", "\t"), ("utf-8-sig", ";")])
def test_a_sheet_is_read_as_spreadsheets_save_it(tmp_path, encoding, gap):
    text = "Title\r\nID| My mark\r\n|\r\ne\u0301| 2\r\nb\r\n".replace("|", gap)
    send(tmp_path / "s.csv", text.encode(encoding))
    expected = [(4, {"id": "é", "my_mark": "2"}), (5, {"id": "b", "my_mark": ""})]
    assert from_csv(tmp_path / "s.csv", ["id", "my_mark"]) == expected


def test_the_same_seed_gives_the_same_set(released):
    blank = (released / "release" / "template" / "template.ipynb").read_bytes()
    assert b"TERM_SEED = 2027" in blank
    assert blank == _generate("template", _seeded(MASTERS / "template.ipynb", 2027), None)


def test_a_terms_choices_never_change():
    # The digest is from `printf 2027:patients | sha256sum`.
    digest = 0xC17D7710A3CA024B761986745E13F362A82403ED0A7F5A5F721DAD436B91E550
    assert homework.pick(2027, "patients", range(10**9)) == digest % 10**9


def test_releasing_again_overwrites_nothing(course, tmp_path):
    edited, master = course / "release/template/template.ipynb", tmp_path / "template.ipynb"
    edited.write_text("edited")
    text = (MASTERS / "template.ipynb").read_text(encoding="utf-8")
    send(master, text.encode())
    assert "left as it is" in run("release", course, "--masters", master)
    send(master, text.replace("fair die", "true die").encode())
    with pytest.raises(ValueError, match="--replace"):
        run("release", course, "--masters", master)
    with pytest.raises(ValueError, match="released with 2027"):
        run("release", course, "--masters", master, "--seed", 1)
    assert edited.read_text() == "edited"

    run("release", course, "--masters", master, "--replace")
    assert b"true die" in edited.read_bytes()
    assert (course / "backups/release/template/template.1.ipynb").read_text() == "edited"


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("HIDDEN TESTS", "hidden tests", "did not recognise"),
        ("### END SOLUTION", "", "no end solution"),
        ("TERM_SEED = 0", "SEED = 0", "TERM_SEED"),
    ],
)
def test_a_faulty_master_releases_nothing(tmp_path, old, new, words):
    text = (MASTERS / "template.ipynb").read_text(encoding="utf-8")
    send(tmp_path / "mine.ipynb", text.replace(old, new).encode())
    with pytest.raises(ValueError, match=words):
        run("release", tmp_path / "c", "--seed", 1, "--masters", tmp_path / "mine.ipynb")
    assert not (tmp_path / "c").exists()


def test_wrong_folders_are_explained(course, tmp_path):
    for words, message in [
        (("release", tmp_path, "--seed", 1), "holds other files"),
        (("release", tmp_path / "new"), "needs a term seed"),
        (("release", tmp_path / "a[1]", "--seed", 1), "choose a path"),
        (("release", course, "--masters", tmp_path / "none"), "no master at"),
        (("grade", tmp_path, course), "not a course"),
        (("grade", course, tmp_path / "none"), "not a folder"),
        (("grade", course, course / "release"), "overlaps"),
        (("grade", course, tmp_path, "--jobs", 0), "--jobs=0"),
        (("grade", course, tmp_path, "--timeout", 0), "--timeout=0"),
    ]:
        with pytest.raises(ValueError, match=message):
            run(*words)


def test_format_1_opens_and_a_later_one_is_refused(tmp_path):
    entry = {"student": "A", "id": "a-1", "set": "s", "file": "a.ipynb", "notes": []}
    entry |= {"run_notes": [], "graded": "0f", "feedback": "1e"}
    record = {"format": 1, "seed": 7, "reveal": "tests", "marks_digest": "2d"}
    record |= {"entries": {"s/a-1": entry}, "refused": {"inbox": [entry]}}
    (tmp_path / "mclearn.json").write_text(json.dumps(record))
    assert Course.open(tmp_path).entries["s/a-1"].graded == "0f"
    (tmp_path / "mclearn.json").write_text(json.dumps(record | {"format": 99}))
    with pytest.raises(ValueError, match="upgrade"):
        Course.open(tmp_path)


def test_answers_are_found_in_a_notebook_without_metadata(released):
    sent = solved(released, "template")
    for k, each in enumerate(sent.cells):
        each.metadata, each.id = nbformat.from_dict({}), f"other-{k}"
    notebook, _ = repair(sent, notebooks.read(released / "blanks" / "template.ipynb"))
    code = "\n".join(c.source for c in notebook.cells if c.cell_type == "code")
    assert code.index("rng.integers(1") < code.index("run_sealed")
    assert "NotImplementedError" not in code
    assert cell(notebook, "explanation").source == "My reasons."


def test_an_answer_in_a_copy_of_its_cell_counts(released):
    blank = notebooks.read(released / "blanks" / "template.ipynb")
    sent = copy.deepcopy(blank)
    sent.cells += [cell(solved(released, "template"), n) for n in ("mean_roll", "explanation")]
    notebook, notes = repair(sent, blank)
    assert "rng.integers(1" in cell(notebook, "mean_roll").source
    assert (cell(notebook, "explanation").source, notes) == ("My reasons.", [])


def test_students_need_no_nbgrader_and_instructors_are_told_to_get_it():
    script = (
        "import sys; sys.modules['nbgrader'] = None\n"
        "import mclearn.exercises.homework, mclearn._commands.main\n"
        "mclearn._commands.main.main(['grade', 'a', 'b'])"
    )
    result = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert ".[teach]" in result.stderr and "Traceback" not in result.stderr


def test_a_mistake_is_named_only_if_it_alone_fits():
    for got, mistakes, words in [
        (0.84, {"no volume": 0.838}, "no volume"),
        (1.9, {"no volume": 0.838}, "gave 1.9"),
        (6.02, {"one": 6.0, "another": 6.05}, "gave 6.02"),
    ]:
        with pytest.raises(homework.Wrong, match=words):
            homework.near_truth(got, 12.57, 0.14, mistakes)
    with pytest.raises(homework.Wrong, match="gave 6"):
        homework.equals(6, 12, {"one": 6, "another": 6.001})


def test_an_estimate_stands_for_its_numbers():
    result = Estimate(3, 0.5, 2, 4, 0.95, 40, "t")
    assert homework.numbers(result) == 3
    assert list(homework.numbers((result, 45), (3,))) == [3, 0.5, 45]
    assert list(homework.numbers(result, (2,), fields=("half_width", "n"))) == [1, 40]
    with pytest.raises(homework.Wrong, match="one by one"):
        homework.numbers(result, (3,))
