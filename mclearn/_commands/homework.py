"""The arguments of the instructor's commands. nbgrader is loaded only when one runs."""

import argparse
import importlib.util
from pathlib import Path
from typing import Any

from mclearn._support.cores import cores
from mclearn._support.inputs import as_count


def add_commands(subparsers: Any) -> None:
    """Their expected failures are ValueError and OSError."""
    about = "write the students' copies of the problem sets"
    release = subparsers.add_parser("release", help=about, description=about)
    release.add_argument("course", type=Path, help="this term's folder; made if it is missing")
    release.add_argument(
        "--seed", type=int, help="the term seed, which sets the numbers; needed the first time"
    )
    release.add_argument(
        "--masters",
        type=Path,
        nargs="+",
        metavar="PATH",
        help="master notebooks, or folders of them (default: notebooks/homework)",
    )
    release.add_argument(
        "--replace",
        action="store_true",
        help="release a set again from a changed master, keeping the old files as backups",
    )
    release.set_defaults(run=_release)

    about = "grade a download of submissions; this runs the students' code with your rights"
    grade = subparsers.add_parser("grade", help=about, description=about)
    grade.add_argument("course", type=Path, help="the folder that `release` made")
    grade.add_argument(
        "submissions",
        type=Path,
        help="a folder or a zip, as the learning platform gave it; it is only read",
    )
    grade.add_argument(
        "--timeout",
        type=int,
        default=60,
        metavar="SECONDS",
        help="stop a cell after this long (default: 60)",
    )
    grade.add_argument(
        "--reveal",
        choices=("nothing", "reasons", "tests"),
        help="what feedback shows of the hidden tests (default: as last time, at first reasons)",
    )
    grade.add_argument(
        "--jobs", type=int, metavar="N", help="notebooks to run at once (default: one a core)"
    )
    grade.add_argument(
        "--replace",
        action="store_true",
        help="grade these files even where the course holds later work",
    )
    grade.set_defaults(run=_grade)

    about = "fill one column of a learning platform's gradebook with a set's totals"
    export = subparsers.add_parser("export", help=about, description=about)
    export.add_argument("course", type=Path, help="the folder that `release` made")
    export.add_argument("gradebook", type=Path, help="the file that the platform exported")
    export.add_argument("--set", required=True, help="the set's name, or its start, as in hw02")
    export.add_argument(
        "--column", metavar="HEADING", help="the column to fill (default: the set's own)"
    )
    export.add_argument(
        "--output", type=Path, required=True, metavar="FILE", help="the new file to upload"
    )
    export.set_defaults(run=_export)

    about = "gather the feedback pages, named so that they can be returned"
    feedback = subparsers.add_parser("feedback", help=about, description=about)
    feedback.add_argument("course", type=Path, help="the folder that `release` made")
    feedback.add_argument("--set", help="only this set (default: all)")
    feedback.add_argument(
        "--output", type=Path, required=True, metavar="PATH", help="a new folder, or a new .zip"
    )
    feedback.set_defaults(run=_feedback)


def _release(args: argparse.Namespace) -> None:
    _need_nbgrader()
    from mclearn._homework.release import release

    release(args.course, args.seed, args.masters, replace=args.replace)


def _grade(args: argparse.Namespace) -> None:
    _need_nbgrader()
    from mclearn._homework.grade import grade

    grade(
        args.course,
        args.submissions,
        timeout=as_count(args.timeout, "--timeout"),
        reveal=args.reveal,
        jobs=as_count(cores() if args.jobs is None else args.jobs, "--jobs"),
        replace=args.replace,
    )


def _export(args: argparse.Namespace) -> None:
    _need_nbgrader()
    from mclearn._homework.export import export

    export(args.course, args.gradebook, args.set, args.column, args.output)


def _feedback(args: argparse.Namespace) -> None:
    _need_nbgrader()
    from mclearn._homework.hand_back import hand_back

    hand_back(args.course, args.set, args.output)


def _need_nbgrader() -> None:
    if not all(map(importlib.util.find_spec, ("nbgrader", "mdit_py_plugins"))):
        raise ValueError(
            "this command needs nbgrader and the rest of the instructor's extra; in the course's "
            'repository, run: python -m pip install -c constraints.txt -e ".[teach]"'
        )
