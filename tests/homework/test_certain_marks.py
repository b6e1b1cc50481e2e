"""A mark is written only when its student, attempt and column are certain.

The sets here are copies of the template, on which right work earns 3 and wrong work 0.
"""

import csv
import io
import shutil

import nbformat
import pytest
from classroom import MASTERS, blank, cell, decide, export, marks, run, send, table, type_in

from mclearn._homework.shared import notebooks

pytestmark = pytest.mark.usefixtures("remembered_runs")

FIRST, SECOND = "hw01_dice", "hw02_coins"
CANVAS = "Student,ID,SIS Login ID,Homework 1 (11),Homework 2 (12)\n"
CANVAS += '"Lee, Ann",4101,alee,,\n"Ek, Bo",4102,bek,,\n"Ng, Di",4103,dng,,\n'
MOODLE = "Identifier,Full name,Email address,Group,Grade,Maximum Grade,Grade can be changed\n"
SUBMITTED = """submission_{}:
  :submitters:
  - :name: Ann Lee
    :sid: alee
  :created_at: 2027-02-0{} 09:15:00
"""


@pytest.fixture(scope="module")
def two_sets(tmp_path_factory):
    root = tmp_path_factory.mktemp("two sets")
    for name, title in (
        (FIRST, "# Homework 1 · Fair dice"),
        (SECOND, "# Homework 2 · Bent coins"),
    ):
        master = notebooks.read(MASTERS / "template.ipynb")
        cell(master, "text-1").source = title
        send(root / "masters" / f"{name}.ipynb", master)
    run("release", root / "course", "--seed", 1, "--masters", root / "masters")
    return root / "course"


@pytest.fixture
def course(two_sets, tmp_path):
    return shutil.copytree(two_sets, tmp_path / "course")


def work(course, points, name=FIRST, typed="", remark=""):
    notebook = blank(course, name)
    right = cell(notebooks.read(MASTERS / "template.ipynb"), "mean_roll").source
    cell(notebook, "mean_roll").source = (right if points else "pass") + f"\n# {remark}"
    notebook.cells[1].source += typed
    return notebook


def grade(course, download, files=None, *options, modified=10**9):
    for path, content in (files or {}).items():
        send(course.parent / download / path, content, modified)
    return run("grade", course, course.parent / download, *options)


def filled(course, text, name=FIRST, *options):
    """The cells that changed, by the second or first cell of their row; and what was said."""
    written, said = export(course, text, *options, name=name)
    gap = ";" if ";" in text.splitlines()[0] else ","
    old, new = (csv.reader(io.StringIO(t), delimiter=gap) for t in (text, written.decode()))
    changes = {
        before[1]: b
        for before, after in zip(old, new, strict=True)
        for a, b in zip(before, after, strict=True)
        if a != b
    }
    return changes, said


def worksheet(*rows):
    return MOODLE + "".join(
        f"Participant {n},{name},{n}@example.edu,{group},,5.00,Yes\n" for n, name, group in rows
    )


def folder(start, file="a"):
    return f"{start}_assignsubmission_file/{file}.ipynb"


@pytest.fixture(scope="module")
def graded(two_sets, tmp_path_factory):
    """A course for tests that only export."""
    course = shutil.copytree(two_sets, tmp_path_factory.mktemp("graded") / "course")
    right, wrong = work(course, 3, SECOND), work(course, 0, SECOND)
    files = {
        folder("Group 1_1"): right,
        folder("Falcons_2"): wrong,
        folder("Group A-Flo Wu_601"): right,
        folder("Default group"): wrong,
        folder("Sean OBrien_503"): right,
        folder("Participant_504"): right,
        "leeann_4101_901_a.ipynb": right,
        "owls_4102_902_a.ipynb": right,
        "ng_di4103_question_5512_903_a.ipynb": wrong,
    }
    grade(course, "inbox", files)
    return course


def test_a_moodle_team_gives_its_mark_to_its_members_and_to_nobody_else(graded):
    rows = [
        (1, "Ann", "Owls"),
        (2, "Bo", "Group 11"),
        (3, "Cy", "Group 1"),
        (4, "Di", "Group 1"),
    ]
    rows += [(5, "Ed", "Falcons"), (6, "Gus", "Default group")]
    rows += [(601, "Flo Wu", "Group A"), (602, "Hal", "Group A")]
    expected = {"Cy": "3", "Di": "3", "Ed": "0", "Gus": "0", "Flo Wu": "3", "Hal": "3"}
    assert filled(graded, worksheet(*rows), SECOND)[0] == expected

    without_groups = "Identifier,Full name,Grade\nParticipant 1,Ann,\nParticipant 2,,\n"
    changes, said = filled(graded, without_groups, SECOND)
    assert not changes and "belongs_to in decisions.csv" in said


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (worksheet((503, "Sean O'Brien", "")), {"Sean O'Brien": "3"}),
        ("Identifier,Status,Grade\nParticipant 504,blind,\n", {"blind": "3"}),
        ("Grade,Full name,Identifier\n,Sean O'Brien,Participant 503\n", {"Sean O'Brien": "3"}),
        ("LastName,FirstName,ID,HW 2 (1)\nLee,Ann,4101,\n", {"Ann": "3"}),
        ('Student,ID,HW 2 (1)\n"Lee, Ann",4101.0,\n', {"4101.0": "3"}),
        (CANVAS + '"Roy, Ed",5512,eroy,,\n', {"4101": "3", "4102": "3", "4103": "0"}),
    ],
)
def test_an_ordinary_student_gets_a_mark(graded, text, expected):
    assert filled(graded, text, SECOND)[0] == expected


def test_canvas_says_that_only_the_sender_of_a_teams_work_is_filled(graded):
    said = filled(graded, CANVAS, SECOND)[1]
    assert said.count("only the row of its sender") == 1 and "sender, Ek, Bo" in said


@pytest.mark.parametrize(
    "headings",
    [
        "ID,Vollständiger Name,Bewertung,Bestwertung,Bewertung kann geändert werden",
        "Identifiant,Nom complet,Note,Note maximale,La note peut être modifiée",
        "Identifier,Full name,Grade,Maximum grade,Grade can be changed",
    ],
)
def test_what_moodle_would_skip_is_left_out_in_any_language(graded, headings):
    no = {"ID": "Nein", "Identifiant": "Non", "Identifier": "No"}[headings.split(",")[0]]

    def result(row):
        text = f"{headings}\nTeilnehmer/in503,{row}\n"
        return filled(graded, text, SECOND, "--column", headings.split(",")[2])

    assert result("Sean O'Brien,,5,Y")[0] == {"Sean O'Brien": "3"}
    for row, words in [
        ("Someone Else,,5,Y", "worksheet of this assignment"),
        ("Sean O'Brien,,2,Y", "raise its maximum"),
        (f"Sean O'Brien,,5,{no}", "locked"),
    ]:
        changes, said = result(row)
        assert not changes and words in said


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (
            'Identifier,Full name,Grade,Scale\nParticipant 503,A,,"Fail\nPass"\n',
            "type to Point",
        ),
        (
            "First name,Last name,Username,Last downloaded from this course\na,b,c,1",
            "worksheet",
        ),
        ("Identifier,Full name,Grade\n", "no student with an id"),
    ],
)
def test_a_gradebook_that_can_take_no_mark_is_refused(graded, text, words):
    with pytest.raises(ValueError, match=words):
        export(graded, text, name=SECOND)


def test_a_worksheet_named_for_another_set_is_refused(graded):
    text = worksheet((5, "Ed", "Falcons"))
    for title in ("Homework 1", "Assignment 1"):
        with pytest.raises(ValueError, match="named for number 1"):
            export(graded, text, name=SECOND, file=f"Grades-MC101-{title}-77.csv")
    assert b",0," in export(graded, text, name=SECOND, file="Grades-MC101-Homework 2-78.csv")[0]


@pytest.mark.parametrize(
    ("titles", "chosen"),
    [
        (["Homework set #1"], None),
        (["Problem Set One"], None),
        (["Total"], None),
        (["Quiz 2"], None),
        (["HW2 peer review"], None),
        (["HW2 peer review", "Assignment 2"], None),
        (["Homework 2", "Problem Set 2"], None),
        (["Homework 12", "Homework 2.1", "Homework 2.2"], None),
        (["Homework set #1", "Homework set #2"], 1),
        (["Problem Set Two", "Total"], 0),
        (["HW2 peer review", "HW02: Bent coins"], 1),
        (["Assignment 1", "Assignment 2"], 1),
        (["hw02_coins", "Lab 2"], 0),
    ],
)
@pytest.mark.parametrize("form", ["{} (7)", "{} [Total Pts: up to 5 Score] |7"])
def test_only_a_column_that_plainly_names_the_set_is_filled(graded, titles, chosen, form):
    headings = [form.format(title) for title in titles]
    start, row = ("Student,ID", "A,4101") if "(" in form else ("Last Name,Username", "A,a")
    text = f"{start},{','.join(headings)}\n{row}{',' * len(titles)}\n"
    if chosen is None:
        with pytest.raises(ValueError, match="give --column"):
            export(graded, text, name=SECOND)
        said = export(graded, text, "--column", titles[-1], name=SECOND)[1]
    else:
        said = export(graded, text, name=SECOND)[1]
    assert f"column {headings[-1 if chosen is None else chosen]!r}" in said


@pytest.mark.parametrize("others", [["ekbo_4102"], ["ekbo_4102", "ngdi_4103"]])
def test_work_sent_to_another_sets_assignment_replaces_no_mark_unasked(course, others):
    grade(course, "one", {"leeann_4101_901_a.ipynb": work(course, 0)})
    files = {f"{who}_950_b.ipynb": work(course, 3, SECOND) for who in others}
    files["leeann_4101_955_better.ipynb"] = work(course, 3)
    for options in [], ["--replace"]:
        assert "came in a download of hw02_coins" in grade(course, "two", files, *options)
        changes, said = filled(course, CANVAS)
        assert changes == {"4101": "0"} and "replaces no mark" in said
    assert filled(course, CANVAS, SECOND)[0]["4102"] == "3"

    decide(course, "better", decision="use")
    changes, said = filled(course, CANVAS)
    assert not changes and f"grade {course.parent / 'two'}" in said
    for download in "two", "one":
        grade(course, download)
        assert filled(course, CANVAS)[0] == {"4101": "3"}

    decide(course, "better", decision="")
    assert not filled(course, CANVAS)[0]
    grade(course, "one")
    assert filled(course, CANVAS)[0] == {"4101": "0"}


def test_a_stray_stays_one_in_whatever_order_the_downloads_are_graded(course):
    stray = {"leeann_4101_955_better.ipynb": work(course, 3)}
    grade(course, "two", stray | {"ekbo_4102_950_b.ipynb": work(course, 0, SECOND)})
    for download, files in (
        ("one", {"leeann_4101_901_a.ipynb": work(course, 0)}),
        ("alone", stray),
    ):
        grade(course, download, files)
        assert filled(course, CANVAS)[0] == {"4101": "0"}


def test_stray_work_gives_no_first_mark_either_and_yields_to_the_proper_work(course):
    files = {
        f"{who}_950_b.ipynb": work(course, 0, SECOND) for who in ("ekbo_4102", "ngdi_4103")
    }
    grade(course, "two", files | {"leeann_4101_955_better.ipynb": work(course, 3)})
    changes, said = filled(course, CANVAS)
    assert not changes and "type use or drop" in said
    grade(course, "one", {"leeann_4101_901_a.ipynb": work(course, 0)})
    assert filled(course, CANVAS)[0] == {"4101": "0"}


@pytest.mark.parametrize("path", ["Ann Lee/a ({}).ipynb", "week {0}/leeann_4101_90{0}_a.ipynb"])
def test_plain_folders_and_downloads_side_by_side_may_mix_sets(course, path):
    grade(course, "in", {path.format(1): work(course, 0)})
    later = {path.format(3): work(course, 3), path.format(2): work(course, 3, SECOND)}
    grade(course, "in", later, modified=2 * 10**9)
    assert filled(course, CANVAS)[0] == filled(course, CANVAS, SECOND)[0] == {"4101": "3"}


def test_files_in_an_unknown_order_are_a_doubt_only_if_their_marks_differ(course):
    written = work(course, 0)
    cell(written, "explanation").source = "My reasons."
    files = {
        folder("Ann Lee_1", "hw02_final"): work(course, 3),
        folder("Ann Lee_1", "hw02_first_try"): work(course, 0),
        folder("Bo Ek_2", "a"): work(course, 0),
        folder("Bo Ek_2", "b"): work(course, 0, remark="tidied"),
        folder("Cy Fox_3", "a"): written,
        folder("Cy Fox_3", "long"): work(course, 0),
    }
    assert grade(course, "in", files).count("In doubt") == 2
    text = worksheet((1, "Ann Lee", ""), (2, "Bo Ek", ""), (3, "Cy Fox", ""))
    assert filled(course, text)[0] == {"Bo Ek": "0"}
    assert (marks(course)["Ann Lee"]["status"], marks(course)["Ann Lee"]["total"]) == (
        "in doubt",
        "",
    )
    rows = [row for row in table(course / "decisions.csv") if row["student"] == "Ann Lee"]
    assert {row["file"][-9:]: row["automatic"] for row in rows} == {
        "nal.ipynb": "3",
        "try.ipynb": "0",
    }
    assert "Wrote 1 feedback" in run("feedback", course, "--output", course.parent / "f")

    decide(course, "first_try", decision="Drop")
    decide(course, "long", decision="use")
    for _ in range(2):
        grade(course, "in")
        assert filled(course, text)[0] == {"Ann Lee": "3", "Bo Ek": "0", "Cy Fox": "0"}

    # A decision is about the work that was seen, and not about a later file of that name.
    later = {folder("Ann Lee_1", "hw02_first_try"): work(course, 0, remark="new")}
    later[folder("Cy Fox_3", "a")] = work(course, 3)
    grade(course, "later", later, modified=2 * 10**9)
    changes, said = filled(course, text)
    assert changes == {"Ann Lee": "0", "Bo Ek": "0", "Cy Fox": "0"}
    assert "came after the work that you chose" in said


@pytest.mark.parametrize("days", [(1, 2, 1), (2, 1)])
def test_going_back_to_an_older_gradescope_submission_is_a_doubt(course, days):
    for k, day in enumerate(days):
        files = {
            f"submission_{day}/a.ipynb": work(course, 3 * (day - 1)),
            "submission_metadata.yml": SUBMITTED.format(day, day).encode(),
        }
        if k == 2:
            grade(course, "0")  # an old download, graded again, raises no doubt
            assert filled(course, CANVAS)[0] == {"4101": "3"}
        grade(course, str(k), files, modified=10**9 + 1000 * k)
    changes, said = filled(course, CANVAS)
    assert not changes and "type use beside one in decisions.csv" in said
    decide(course, "submission_1", decision="use")
    grade(course, str(k))
    assert filled(course, CANVAS)[0] == {"4101": "0"}


def test_a_new_surname_on_canvas_is_the_same_student(course):
    grade(course, "a", {"roeann_4101_901_a.ipynb": work(course, 0)})
    grade(course, "b", {"leeann_4101_902_a.ipynb": work(course, 3)})
    grade(course, "a")
    assert list(marks(course)) == ["leeann"] and filled(course, CANVAS)[0] == {"4101": "3"}


def test_the_instructor_says_whose_work_it_is_and_drops_an_entry(course):
    files = {
        "untitled.ipynb": work(course, 3),
        "Ann Lee.ipynb": work(course, 0, typed="Di Ng"),
        "Bo Ek.ipynb": work(course, 0),
        "bek.ipynb": work(course, 3, remark="again"),
    }
    grade(course, "in", files)
    changes, said = filled(course, CANVAS)
    assert not changes and said.count("decisions.csv") == 4

    decide(course, "untitled", belongs_to="Lee, Ann")
    decide(course, "Ann Lee", belongs_to="nobody")
    decide(course, "Bo Ek", decision="drop")
    changes, said = filled(course, CANVAS)
    assert changes == {"4101": "3", "4102": "3"} and "no rows fit belongs_to='nobody'" in said
    decide(course, "Ann Lee", belongs_to="4103")
    grade(course, "in")
    assert filled(course, CANVAS)[0] == {"4101": "3", "4102": "3", "4103": "0"}
    assert marks(course)["Bo Ek"]["status"] == "dropped"
    assert not any(row["doubt"] for row in table(course / "decisions.csv"))


def test_one_file_of_two_can_be_given_to_other_students(course):
    files = {
        "leeann_4101_901_a.ipynb": work(course, 0),
        "leeann_4101_902_b.ipynb": work(course, 3),
    }
    grade(course, "in", files)
    decide(course, "", set="hw01", file="leeann_4101_902_b.ipynb", belongs_to="bek; dng")
    assert "due to be graded" in filled(course, CANVAS)[1]
    for _ in range(2):
        grade(course, "in")
        assert filled(course, CANVAS)[0] == {"4101": "0", "4102": "3", "4103": "3"}


def test_a_mark_by_hand_stays_with_the_sender_when_a_later_file_is_given_away(course):
    hers, his = work(course, 0), work(course, 3)
    cell(hers, "explanation").source = cell(his, "explanation").source = "The same words."
    grade(course, "a", {"leeann_4101_901_a.ipynb": hers})
    type_in(course, "leeann", mark="2")
    grade(course, "b", {"leeann_4101_955_b.ipynb": his})
    decide(course, "", set="hw01", file="leeann_4101_955_b.ipynb", belongs_to="bek")
    for download in "ba":
        assert f"grade {course.parent / download}" in filled(course, CANVAS)[1]
        grade(course, download)
    changes, said = filled(course, CANVAS)
    assert changes == {"4101": "2"} and "955_b.ipynb): still needs marking" in said


def test_a_team_that_sends_again_keeps_no_old_mark_in_silence(course):
    grade(course, "a", {"owls_4102_901_a.ipynb": work(course, 0)})
    decide(course, "", file="owls_4102_901_a.ipynb", belongs_to="bek; dng")
    grade(course, "b", {"owls_4102_955_a.ipynb": work(course, 3)})
    assert not filled(course, CANVAS)[0]
    decide(course, "", file="owls_4102_955_a.ipynb", belongs_to="bek; dng", decision="use")
    changes, said = filled(course, CANVAS)
    assert changes == {"4102": "3", "4103": "3"} and "901_a.ipynb): fits the same row" in said


def test_a_later_file_that_cannot_be_read_holds_up_only_its_own_set(course):
    grade(course, "a", {"leeann_4101_901_a.ipynb": work(course, 3)})
    grade(
        course,
        "b",
        {"leeann_4101_930_b.pdf": b"%", "ekbo_4102_931_b.ipynb": work(course, 0, SECOND)},
    )
    assert filled(course, CANVAS)[0] == {"4101": "3"}
    grade(course, "c", {"leeann_4101_955_cut.ipynb": b"{"})
    changes, said = filled(course, CANVAS)
    assert not changes and "came later" in said
    decide(course, "955_cut", decision="drop")
    assert filled(course, CANVAS)[0] == {"4101": "3"}


def test_a_row_copied_from_the_marks_is_about_that_work_and_no_other_of_its_name(course):
    path, text = folder("Ann Lee_1"), worksheet((1, "Ann Lee", ""))
    grade(course, "a", {path: work(course, 3)})
    grade(course, "b", {path: work(course, 0)}, modified=2 * 10**9)
    decide(course, "", set=FIRST, file=path, decision="drop")
    grade(course, "a")
    assert filled(course, text)[0] == {"Ann Lee": "3"}


def test_a_drop_for_the_term_follows_a_moodle_student_and_can_be_taken_back(course):
    names = "Ann Lee", "Wei Wang", "Wei Wang"
    grade(course, "a", {folder(f"{n}_{k}"): work(course, 0) for k, n in enumerate(names, 1)})
    for row in table(course / "marks.csv")[:2]:
        decide(course, "", id=row["id"], student=row["student"], decision="drop")
    grade(course, "b", {folder("Ann Lee_8"): work(course, 0, SECOND)})
    assert [row["status"] for row in table(course / "marks.csv")] == [
        "dropped",
        "dropped",
        "complete",
    ]
    decide(course, "Ann Lee", decision="")
    grade(course, "a")
    assert "due to be graded" in filled(course, worksheet((8, "Ann Lee", "")), SECOND)[1]
    grade(course, "b")
    assert filled(course, worksheet((8, "Ann Lee", "")), SECOND)[0] == {"Ann Lee": "0"}


def test_a_moodle_student_has_one_identity_for_the_term(course):
    grade(
        course, "a", {folder("Annie L_1"): work(course, 3), folder("Bo Ek_2"): work(course, 0)}
    )
    decide(course, "", student="Annie L", belongs_to="alee")
    later = {
        folder("Annie L_8"): work(course, 0, SECOND),
        folder("Bo Ek_9"): work(course, 0, SECOND),
    }
    grade(course, "b", later)
    assert filled(course, CANVAS)[0]["4101"] == "3"
    assert filled(course, CANVAS, SECOND)[0]["4101"] == "0"
    for name, number in (FIRST, 2), (SECOND, 9):
        text = worksheet((number, "Bo Ek", "")).replace(f"{number}@", "bo@")
        assert filled(course, text, name)[0] == {"Bo Ek": "0"}
    identities = [row["identity"] for row in table(course / "marks.csv")]
    assert identities == ["alee", "bo@example.edu"] * 2


def test_a_faulty_decision_is_named_and_the_sheet_keeps_what_was_typed(course):
    grade(course, "in", {"Ann Lee.ipynb": work(course, 0)})
    decide(course, "", file="An Lee.ipynb", decision="drop")
    assert "'An Lee.ipynb': this row fits no work" in grade(course, "in")
    assert table(course / "decisions.csv")[0]["decision"] == "drop"
    decide(course, "An Lee", decision="delete")
    with pytest.raises(ValueError, match="row 2: decision='delete'"):
        grade(course, "in")
    decide(course, "An Lee", decision="drop", file="Ann Lee.ipynb")
    decide(course, "", decision="use", file="Ann Lee.ipynb")
    with pytest.raises(ValueError, match="row 3 contradicts row 2"):
        grade(course, "in")


def test_a_total_takes_the_decimal_mark_of_moodles_language(course):
    notebook = work(course, 3)
    cell(notebook, "explanation").source = "My reasons."
    grade(course, "in", {folder("Ann Lee_1"): notebook})
    type_in(course, "Ann Lee", mark="1.5")
    for text, total in [
        ("Identifier;Full name;Grade;Maximum Grade\nParticipant 1;Ann Lee;;5\n", "4.5"),
        ("ID,Vollständiger Name,Bewertung\nTeilnehmer/in1,Ann Lee,\n", "4,5"),
    ]:
        assert filled(course, text)[0] == {"Ann Lee": total}


@pytest.mark.parametrize(
    ("reveal", "reason", "tests"),
    [("nothing", False, False), ("reasons", True, False), ("tests", True, True)],
)
def test_canvas_gets_a_notebook_that_reveals_what_the_page_does(course, reveal, reason, tests):
    notebook = work(course, 0)
    cell(notebook, "mean_roll").source = "def mean_roll(*_): return 3, 0.01\nprint('mine')"
    cell(notebook, "explanation").source = "My reasons."
    grade(course, "in", {"leeann_4101_901_hw01.ipynb": notebook}, "--reveal", reveal)
    type_in(course, "leeann", mark="1.5", comment="a*b*c <b> and $x_1$")
    run("feedback", course, "--output", course.parent / "f")

    (path,) = (course.parent / "f").iterdir()
    nbformat.validate(nbformat.read(path, 4))
    text = path.read_text("utf-8")
    assert path.name == "leeann_4101_901_hw01.ipynb"
    for words in "Total: 1.5 of 5", "My reasons.", '"mine', r"a\\*b\\*c &lt;b&gt; and $x_1$":
        assert words in text
    assert ("upper limit" in text, "def hidden" in text) == (reason, tests)
    assert "marking guide" not in text and "run_sealed" not in text
