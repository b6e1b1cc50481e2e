"""Copy work that was done in a clone's notebooks/ to the folder that `make lab` opens."""

import itertools
import subprocess
import sys
from pathlib import Path


def changed_files(lessons: Path) -> list[Path]:
    """What git does not have as it is. Outside a clone, or without git, there is no telling."""
    command = ["git", "ls-files", "-z", "--modified", "--others", "--exclude-standard"]
    try:
        listed = subprocess.run(
            command, cwd=lessons, capture_output=True, encoding="utf-8"
        ).stdout
    except OSError:
        return []
    paths = {lessons / name for name in listed.split("\0") if not name.startswith("homework/")}
    return sorted(path for path in paths if path.is_file())


def carry_over(lessons: Path, folder: Path) -> None:
    """Each version of a file is carried once, and overwrites nothing."""
    record = folder / ".carried"
    carried = []
    for path in changed_files(lessons):
        inside, content = path.relative_to(lessons), path.read_bytes()
        if (record / inside).exists() and (record / inside).read_bytes() == content:
            continue
        names = (f"{path.stem} (from notebooks {k}){path.suffix}" for k in itertools.count(1))
        places = itertools.chain(
            [folder / inside], ((folder / inside).with_name(n) for n in names)
        )
        target = next(place for place in places if not place.exists())
        for copy in (target, record / inside):
            copy.parent.mkdir(parents=True, exist_ok=True)
            copy.write_bytes(content)
        carried.append(f"  {target}")
    if carried:
        print(f"Your work in {lessons} is now also in:", *carried, sep="\n")
        print(
            f"Once you have seen it there, `git restore {lessons}` lets you test and pull again."
        )


if __name__ == "__main__":
    carry_over(Path("notebooks"), Path(sys.argv[1]))
