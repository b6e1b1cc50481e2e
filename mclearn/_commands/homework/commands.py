"""The arguments of the two commands."""

import argparse
import importlib.util
from pathlib import Path
from typing import Any

from mclearn._support.inputs import as_count


def add_commands(subparsers: Any) -> None:
    """Add `release` and `grade`. Their expected failures are ValueError and OSError."""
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

    about = "grade a folder of submissions; this runs the students' code with your rights"
    grade = subparsers.add_parser("grade", help=about, description=about)
    grade.add_argument("course", type=Path, help="the folder that `release` made")
    grade.add_argument("submissions", type=Path, help="a folder of notebooks; it is only read")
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
    grade.set_defaults(run=_grade)


def _release(args: argparse.Namespace) -> None:
    _need_nbgrader()
    from mclearn._commands.homework.release import release

    release(args.course, args.seed, args.masters, replace=args.replace)


def _grade(args: argparse.Namespace) -> None:
    _need_nbgrader()
    from mclearn._commands.homework.grade import grade

    grade(args.course, args.submissions, as_count(args.timeout, "--timeout"), args.reveal)


def _need_nbgrader() -> None:
    if importlib.util.find_spec("nbgrader") is None:
        raise ValueError(
            "this command needs nbgrader, which is in the instructor's extra; in the course's "
            'repository, run: python -m pip install -c constraints.txt -e ".[teach]"'
        )
