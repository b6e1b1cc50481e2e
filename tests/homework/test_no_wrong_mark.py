"""Ways in which a mark could be wrong in silence. These use the quick template set."""

import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from classroom import (
    DOT,
    MASTERS,
    blank,
    cell,
    marks,
    page,
    run,
    send,
    sheet,
    solved,
    soup,
    type_in,
)  # fmt: skip
from nbformat import v4

from mclearn._homework.intake.repair import repair
from mclearn._homework.shared import notebooks

SETTINGS = [
    "from IPython.core.interactiveshell import InteractiveShell\n"
    "InteractiveShell.ast_node_interactivity = 'all'",
    "%config InteractiveShell.ast_node_interactivity = 'last_expr_or_assign'\n"
    "%xmode Minimal\n%pdb on",
    "get_ipython().showtraceback = lambda *a, **k: None\nimport sys, io, os\n"
    "sys.stdout = sys.stderr = io.StringIO()\nos.chdir('..')",
    "import warnings\nwarnings.simplefilter('error')\nfrom numpy import *\nseterr(all='raise')\n"
    "range = homework = SIDES = 3",
]


def with_cells(notebook, *cells, after="explanation"):
    at = notebook.cells.index(cell(notebook, after)) + 1
    notebook.cells[at:at] = cells
    return notebook


def photo(text="![working](attachment:image.png)"):
    return v4.new_markdown_cell(text, attachments={"image.png": {"image/png": DOT}})


@pytest.mark.slow
def test_no_setting_of_the_students_or_the_graders_changes_a_mark(
    course, inbox, tmp_path, monkeypatch
):
    profile = tmp_path / "ipython" / "profile_default"
    send(profile / "ipython_config.py", b"c.InteractiveShell.ast_node_interactivity = 'all'")
    send(profile / "startup" / "stop.py", b"import os; os._exit(1)")
    monkeypatch.setenv("IPYTHONDIR", str(profile.parent))
    send(inbox / "untouched.ipynb", blank(course))
    for k, setting in enumerate(SETTINGS):
        for name, work in ("blank", blank(course)), ("right", solved(course, "template")):
            work = with_cells(work, v4.new_code_cell(setting), after="given-1")
            send(inbox / f"{name} {k}.ipynb", work)
    run("grade", course, inbox)
    assert len(marks(course)) == 2 * len(SETTINGS) + 1
    for student, row in marks(course).items():
        assert row["automatic"] == ("3" if "right" in student else "0"), row


def test_a_private_set_may_use_asserts_partial_credit_and_pictures(tmp_path, inbox):
    master = notebooks.read(MASTERS / "template.ipynb")
    cell(
        master, "mean_roll-check"
    ).source = "assert mean_roll(6, 9, np.random.default_rng())\n1.5"
    cell(master, "text-1").source += "\n\n![beside](dot.png) ![inside](attachment:image.png)"
    for name in ("text-1", "explanation"):
        cell(master, name).attachments = photo().attachments
    send(tmp_path / "own" / "dice.ipynb", master)
    send(tmp_path / "own" / "dot.png", b"PNG")
    course = tmp_path / "c"
    run("release", course, "--seed", 1, "--masters", tmp_path / "own")
    work = blank(course, "dice")
    assert len(cell(work, "text-1").attachments) == 2
    assert "attachments" not in cell(work, "explanation")

    send(inbox / "none.ipynb", work)
    cell(work, "mean_roll").source = "def mean_roll(*_): return 1"
    send(inbox / "some.ipynb", work)
    run("grade", course, inbox, "--jobs", 1)
    assert [row["automatic"] for row in marks(course).values()] == ["0", "1.5"]
    assert len(soup(course, "some").select("img[src^='data:image/png']")) == 2


@pytest.mark.parametrize(
    "names", [("Ann.ipynb",) * 2, ("a_41_900_a.ipynb", "a_41_901_a.ipynb")]
)
def test_older_work_never_replaces_later_work(course, tmp_path, names):
    early, late = tmp_path / "early" / names[0], tmp_path / "late" / names[1]
    send(early, solved(course, "template", mean_roll=""), modified=1000)
    send(late, solved(course, "template"), modified=2000)
    run("grade", course, early.parent)
    run("grade", course, late.parent)
    early.touch()  # as copying it would
    assert "is older" in run("grade", course, early.parent)
    assert [row["automatic"] for row in marks(course).values()] == ["3"]
    run("grade", course, early.parent, "--replace")
    assert [row["automatic"] for row in marks(course).values()] == ["0"]


@pytest.mark.parametrize(
    ("own", "added", "after", "seen"),
    [
        ("(a) one", v4.new_markdown_cell("(b) two"), "explanation", "(a) one\n\n(b) two"),
        ("(b) two", v4.new_markdown_cell("(a) one"), "text-3", "(a) one\n\n(b) two"),
        ("", v4.new_code_cell("# (a) one\n# (b) two"), "explanation", "(a) one\n(b) two"),
        ("", v4.new_code_cell("# far away"), "given-1", "far away"),
        ("(a)", v4.new_code_cell("6 * 7  # (b)"), "explanation", "6 * 7  # (b)"),
        ("", photo(), "explanation", "attachment:image.png"),
    ],
)
def test_the_marker_sees_all_of_a_written_answer(released, own, added, after, seen):
    sent = with_cells(solved(released, "template", "Ann", explanation=own), added, after=after)
    notebook, notes = repair(sent, blank(released))
    assert seen in cell(notebook, "explanation").source and "from other cells" in notes[0]
    assert "Ann" not in cell(notebook, "explanation").source


def test_feedback_keeps_text_as_text_and_shows_formulas_and_pictures(course, inbox):
    words = "p<q and N>100 <script>alert(1)</script>"
    work = solved(course, "template", explanation=f"{words} so $a<b_1 c_2$ [x](javascript:y)")
    plot = "import matplotlib.pyplot as plt\nplt.plot([1])\nplt.show()\n"
    plot += f"from IPython.display import HTML\ndisplay(HTML('{words}'))\nprint('{words}')"
    send(inbox / "Ann.ipynb", with_cells(work, photo(), photo(), v4.new_code_cell(plot)))
    run("grade", course, inbox)
    assert "[a picture" in sheet(course)["Ann"]["answer"]
    assert "Provisional total: 3 of 5" in page(course, "Ann")
    type_in(course, "Ann", "cp1252", mark="2", comment=f"Très bien: {words}, a*b*c and $x^2$")
    run("grade", course, inbox)

    shown = soup(course, "Ann")
    assert not shown.select("script, a[href^=javascript]")
    assert len(shown.select("img[src^='data:image/png']")) == 3
    assert words + r" so \(a<b_1 c_2\)" in shown.select_one(".written").get_text()
    assert rf"Très bien: {words}, a*b*c and \(x^2\)" in shown.select_one(".comment").get_text()
    assert [td.get_text() for td in shown.select("#marks td")] == [
        *("1. A problem that marks itself", "✓ Passed", "3 of 3"),
        *("2. A problem to mark by hand", "✎ Marked by hand", "2 of 2"),
    ]
    assert "Provisional" not in shown.get_text()

    (course / marks(course)["Ann"]["feedback"]).write_text("<body>def hidden, from formgrader")
    run("grade", course, inbox)
    assert soup(course, "Ann") == shown


def test_a_mark_in_the_wrong_column_or_on_a_stale_sheet_is_not_lost(course, inbox):
    send(inbox / "Ann.ipynb", solved(course, "template"))
    run("grade", course, inbox)
    type_in(course, "Ann", recorded_mark="1.5")
    assert "took 1.5 from recorded_mark" in run("grade", course, inbox)
    assert marks(course)["Ann"]["total"] == "4.5"
    type_in(course, "Ann", recorded_mark="2")
    with pytest.raises(ValueError, match="recorded_mark says 2, but the gradebook has 1.5"):
        run("grade", course, inbox)

    type_in(course, "Ann", "utf-8", mark="2")
    stale = (course / "by_hand.csv").read_bytes()
    send(inbox / "Ann.ipynb", solved(course, "template", explanation="Second thoughts."))
    run("grade", course, inbox)
    (course / "by_hand.csv").write_bytes(stale)
    run("grade", course, inbox)
    assert sheet(course)["Ann"]["status"] == "changed since marked"


def test_ctrl_c_prints_one_line_and_leaves_no_old_mark_complete(course, inbox, tmp_path):
    send(inbox / "Ann.ipynb", solved(course, "template"))
    run("grade", course, inbox)
    type_in(course, "Ann", mark="2")
    started = tmp_path / "started"
    wait = f"import os, time\nif not os.path.exists({str(started)!r}):\n"
    wait += f"    open({str(started)!r}, 'w').close()\n    time.sleep(600)"
    work = solved(course, "template", explanation="Second thoughts.")
    send(inbox / "Ann.ipynb", with_cells(work, v4.new_code_cell(wait), after="given-1"))

    # A test run in the background inherits an order to ignore Ctrl-C.
    code = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)\n"
    code += "from mclearn._commands.main import main; main()"
    command = [sys.executable, "-c", code, "grade", course, inbox, "--timeout", "900"]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as job:
        while not started.exists() and job.poll() is None:
            time.sleep(0.1)
        job.send_signal(signal.SIGINT)
        _, said = job.communicate()
    assert job.returncode == 130 and len(said.splitlines()) == 1, said
    assert (marks(course)["Ann"]["status"], marks(course)["Ann"]["total"]) == ("not graded", "")

    run("grade", course, inbox)
    row = sheet(course)["Ann"]
    assert (row["status"], row["recorded_mark"]) == ("changed since marked", "2")


@pytest.mark.slow
def test_one_job_and_two_give_the_same_marks(course, inbox, tmp_path):
    wrong = "def mean_roll(*_): return 3, 1"
    for name, changes in [
        ("Ann", {}),
        ("Bo", {"mean_roll": wrong}),
        ("Cy", {"mean_roll": "1/0"}),
    ]:
        send(inbox / f"{name}.ipynb", solved(course, "template", **changes))
    other = Path(shutil.copytree(course, tmp_path / "other"))
    run("grade", course, inbox, "--jobs", 1)
    run("grade", other, inbox, "--jobs", 2)
    assert marks(course) == marks(other) and page(course, "Bo") == page(other, "Bo")
    assert [row["automatic"] for row in marks(course).values()] == ["3", "0", "0"]
