"""`mclearn copy` and `mclearn lab`: give a student their own copy of the lessons."""

import argparse
import os
from pathlib import Path
from typing import Any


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
    copy.set_defaults(run=lambda args: copy_lessons(args.folder))


def lessons() -> list[Path]:
    """An installed package carries the lessons inside it; a clone has them beside it."""
    package = Path(__file__).parents[1]
    for folder in (package / "_lessons", package.parent / "notebooks"):
        if found := sorted(folder.glob("[0-9][0-9]*.ipynb")):
            return found
    raise FileNotFoundError(f"the lessons are missing from {package}; install the course again")


def copy_lessons(name: str) -> Path:
    folder, originals = Path(name).expanduser().absolute(), lessons()
    try:
        folder.mkdir(parents=True, exist_ok=True)
        kept = [path.name for path in originals if not _copy_new(path, folder / path.name)]
    except OSError as error:
        cause = "it is not a folder" if isinstance(error, FileExistsError) else error.strerror
        raise OSError(f"cannot write to {folder}: {cause}. Choose another folder") from error

    print(f"Copied {len(originals) - len(kept)} of {len(originals)} lessons to {folder}")
    if kept:
        print("Kept these as they were. To get a fresh one, rename yours and copy again.")
        print("\n".join(f"  {lesson}" for lesson in kept))
    return folder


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
        *args.jupyter_options,
    ]
    if not any(option.startswith(("--ip", "--ServerApp.ip")) for option in options):
        options.append("--ip=127.0.0.1")
    if hasattr(os, "geteuid") and os.geteuid() == 0 and "--allow-root" not in options:
        options.append("--allow-root")  # containers often run as root
    LabApp.launch_instance(options)
