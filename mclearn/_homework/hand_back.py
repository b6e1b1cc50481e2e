"""`mclearn feedback`: gather the feedback pages, named so that they can be returned."""

import io
import re
import zipfile
from pathlib import Path, PurePosixPath

from mclearn._homework.handback.feedback import report
from mclearn._homework.handback.notebook import as_notebook
from mclearn._homework.intake.upgrade import open_course
from mclearn._homework.marking.doubts import attempt_in_doubt
from mclearn._homework.publish import publish
from mclearn._homework.shared.course import Entry, write
from mclearn._homework.shared.decisions import Decisions
from mclearn._homework.shared.origin import PLAIN, platform


def hand_back(root: Path, name: str | None, output: Path) -> None:
    course = open_course(root)
    sets = [course.find_set(name)] if name else course.sets()
    if output.is_file() or (output.is_dir() and any(output.iterdir())):
        raise ValueError(f"{output} is there already; name a new folder or zip")
    decisions = Decisions(course)
    unmarked = {f"{row['set']}/{row['id']}" for row in publish(course, decisions)}
    entries = [e for _, e in sorted(course.entries.items()) if e.graded and e.set in sets]
    if not entries:
        raise ValueError(
            f"no work on {', '.join(sets)} is graded yet; run `mclearn grade` first"
        )

    doubts = {entry.key: attempt_in_doubt(course, entry, decisions) for entry in entries}
    for entry in entries:
        if doubt := doubts[entry.key]:
            print(f"Left out {entry}: {doubt.why}")
    entries = [e for e in entries if not doubts[e.key] and not decisions.dropped(e)]

    paths = [_returned_as(entry, decisions) for entry in entries]
    folded = [path.casefold() for path in paths]
    pages = {}
    with course.gradebook() as book:
        for entry, path in zip(entries, paths, strict=True):
            stem = f"{path} - {entry.id}" if folded.count(path.casefold()) > 1 else path
            if platform(entry.account).startswith("Canvas"):
                pages[f"{stem}.ipynb"] = as_notebook(report(course, book, entry))
            else:
                pages[f"{stem}.html"] = course.page(entry).read_bytes()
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


def _returned_as(entry: Entry, decisions: Decisions) -> str:
    """A platform knows its own names for the files. Elsewhere, the student's name will do."""
    owner = decisions.on(entry, "belongs_to") if platform(entry.account) in PLAIN else ""
    parts = PurePosixPath(entry.returned_as).parts or [
        f"{owner or entry.student} - {entry.set}"
    ]
    return "/".join(re.sub(r'[\x00-\x1f<>:"/\\|?*]|^\.', "_", part)[:200] for part in parts)
