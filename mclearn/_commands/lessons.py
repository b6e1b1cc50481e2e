"""`mclearn copy` and `mclearn lab`: give a student their own copy of the lessons."""

import argparse
import itertools
import json
import os
import shlex
import subprocess
import sys
from pathlib import Path
from typing import Any

EARLIER = "earlier editions"


def add_commands(commands: Any) -> None:
    lab = commands.add_parser(
        "lab",
        help="copy the lessons to a folder and open them in JupyterLab",
        epilog="Further options go to JupyterLab; write their values with =, as in --port=9000.",
    )
    lab.add_argument(
        "folder", nargs="?", default="mclearn-lessons", help="default: %(default)s"
    )
    lab.set_defaults(run=open_lab, jupyter_options=[])

    copy = commands.add_parser("copy", help="copy the lessons to a folder, overwriting nothing")
    copy.add_argument("folder")
    copy.add_argument(
        "--update",
        action="store_true",
        help=f"fetch newer editions, first moving your copies of those lessons to '{EARLIER}'",
    )
    copy.set_defaults(run=lambda args: copy_lessons(args.folder, update=args.update))


def lessons() -> list[Path]:
    """An installed package carries the lessons inside it; a clone has them beside it."""
    package = Path(__file__).parents[1]
    for folder in (package / "_lessons", package.parent / "notebooks"):
        if found := sorted(folder.glob("[0-9][0-9]*.ipynb")):
            return found
    raise FileNotFoundError(f"the lessons are missing from {package}; install the course again")


def copy_lessons(name: str, *, update: bool = False) -> Path:
    folder, originals = Path(name).expanduser().absolute(), lessons()
    count, originals = len(originals), [*originals, *sorted(originals[0].parent.glob("*.md"))]
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for path in originals if update else ():
            if _is_outdated(folder / path.name, path):
                print(f"Your copy of {path.name} is now {_move_aside(folder / path.name)}")
        kept = [path.name for path in originals if not _copy_new(path, folder / path.name)]
    except OSError as error:
        cause = "it is not a folder" if isinstance(error, FileExistsError) else error.strerror
        raise OSError(f"cannot write to {folder}: {cause}. Choose another folder") from error

    kept = [name for name in kept if name.endswith(".ipynb")]
    print(f"Copied {count - len(kept)} of {count} lessons to {folder}")
    if kept:
        print("Kept these as they were. To get a fresh one, rename yours and copy again.")
        print("\n".join(f"  {lesson}" for lesson in kept))
    if outdated := [path.name for path in originals if _is_outdated(folder / path.name, path)]:
        print("These have a newer edition:", *outdated, sep="\n  ")
        command = [sys.executable, "-m", "mclearn", "copy", str(folder), "--update"]
        print(f"To get it, and keep your work in '{EARLIER}', close them and run")
        print(f"  {(subprocess.list2cmdline if os.name == 'nt' else shlex.join)(command)}")
    return folder


def _is_outdated(kept: Path, original: Path) -> bool:
    """Jupyter keeps a notebook's metadata through every save. The first release had no edition."""
    try:
        if original.suffix == ".md":  # a student's added notes do not make it older
            new, old = (set(p.read_text("utf-8-sig").splitlines()) for p in (original, kept))
            return not new <= old
        ours, theirs = (
            json.loads(p.read_bytes())["metadata"].get("mclearn") for p in (original, kept)
        )
    except (OSError, ValueError, KeyError, TypeError, AttributeError):
        return False  # it is missing, or is something other than a lesson
    return bool(ours != theirs)


def _move_aside(path: Path) -> Path:
    (path.parent / EARLIER).mkdir(exist_ok=True)
    places = (
        path.parent / EARLIER / f"{path.stem} ({k}){path.suffix}" for k in itertools.count(1)
    )
    return path.rename(next(place for place in places if not place.exists()))


def _copy_new(source: Path, target: Path) -> bool:
    """Copy unless something is there already, and say whether it was copied."""
    content = source.read_bytes()
    try:
        file = target.open("xb")
    except FileExistsError:
        return False
    try:
        with file:
            file.write(content)
    except BaseException:
        target.unlink()  # half a lesson would be kept as the student's own
        raise
    return True


def open_lab(args: argparse.Namespace) -> None:
    from jupyterlab.labapp import LabApp  # slow to import, and only needed here

    folder = copy_lessons(args.folder)
    options = [
        f"--ServerApp.root_dir={folder}",
        f"--LabApp.default_url=/lab/tree/{lessons()[0].name}",
        "--ServerApp.contents_manager_class=mclearn._commands.contents.Stills",
        *args.jupyter_options,
    ]
    # Our settings render the glossary, and turn off Jupyter's news. The user's own come first.
    paths = [os.environ.get("JUPYTER_CONFIG_PATH"), str(Path(__file__).parent / "jupyter")]
    os.environ["JUPYTER_CONFIG_PATH"] = os.pathsep.join(filter(None, paths))
    if not any(option.startswith(("--ip", "--ServerApp.ip")) for option in options):
        options.append("--ip=127.0.0.1")
    if hasattr(os, "geteuid") and os.geteuid() == 0 and "--allow-root" not in options:
        options.append("--allow-root")  # containers often run as root
    LabApp.launch_instance(options)
