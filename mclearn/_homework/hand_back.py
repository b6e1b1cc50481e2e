"""`mclearn feedback`: gather the feedback pages, named so that they can be returned."""

import io
import re
import zipfile
from pathlib import Path, PurePosixPath

from mclearn._homework.intake.upgrade import open_course
from mclearn._homework.publish import publish
from mclearn._homework.shared.course import Entry, write


def hand_back(root: Path, name: str | None, output: Path) -> None:
    course = open_course(root)
    sets = [course.find_set(name)] if name else course.sets()
    if output.is_file() or (output.is_dir() and any(output.iterdir())):
        raise ValueError(f"{output} is there already; name a new folder or zip")
    unmarked = {f"{row['set']}/{row['id']}" for row in publish(course)}
    entries = [e for _, e in sorted(course.entries.items()) if e.graded and e.set in sets]
    if not entries:
        raise ValueError(
            f"no work on {', '.join(sets)} is graded yet; run `mclearn grade` first"
        )

    paths = [_returned_as(entry) for entry in entries]
    folded = [path.casefold() for path in paths]
    pages = {
        f"{path}{f' - {entry.id}' if folded.count(path.casefold()) > 1 else ''}.html": (
            course.page(entry).read_bytes()
        )
        for entry, path in zip(entries, paths, strict=True)
    }
    if output.suffix.lower() == ".zip":
        data = io.BytesIO()
        with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
            for path, page in pages.items():
                archive.writestr(path, page)
        write(output, data.getvalue())
    else:
        for path, page in pages.items():
            write(output / path, page)
    print(f"Wrote {len(pages)} feedback pages to {output}.")
    if provisional := sum(entry.key in unmarked for entry in entries):
        print(f"{provisional} of them give a provisional total, as an answer is still to mark.")


def _returned_as(entry: Entry) -> str:
    """A platform knows its own names for the files. Elsewhere, the student's name will do."""
    parts = PurePosixPath(entry.returned_as).parts or [f"{entry.student} - {entry.set}"]
    return "/".join(re.sub(r'[\x00-\x1f<>:"/\\|?*]|^\.', "_", part)[:200] for part in parts)
