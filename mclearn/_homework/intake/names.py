"""Whose a file is when no platform says: by its folder, its name, or the notebook's Name line."""

import itertools
import re
import unicodedata
from collections import defaultdict
from collections.abc import Sequence
from pathlib import PurePosixPath
from typing import NamedTuple

from nbformat import NotebookNode

from mclearn._homework.intake.download import clean_text
from mclearn._homework.shared.origin import Origin

NAME_LINE = re.compile(r"\*\*Name:?\*\*:?[ \t]*(.*)")
COPY_MARKS = r"\(\d+\)|[ -]+Copy ?\d*$| copy( \d+)?$|^Copy of "
NO_NAME = re.compile(
    r"(?:(?:final|draft|new|old|late|on[ -]?time|my|v(?:ersion)? ?\d+|untitled\d*|notebook|work"
    r"|(?:re)?submissions?|solutions?|answers?|assignment ?\d*|homework|downloads?)[ .-]*)*",
    re.I,
)


class Clue(NamedTuple):
    """What is known of one file. `work` tells contents apart, and is empty if there is none."""

    path: PurePosixPath
    set: str
    typed: str
    work: str


def typed_name(notebook: NotebookNode) -> str:
    lines = (NAME_LINE.match(cell.source) for cell in notebook.cells)
    return next((" ".join(clean_text(line[1]).split()) for line in lines if line), "")


def could_be_same(a: str, b: str) -> bool:
    """True if one name's words are all in the other, as with "Lee" and "Ann Lee"."""
    plain = (unicodedata.normalize("NFKD", name.casefold()) for name in (a, b))
    first, second = (re.findall(r"[^\W_]+", re.sub("[\u0300-\u036f]", "", p)) for p in plain)
    run_together = "".join(first) == "".join(second)
    return run_together or set(first) <= set(second) or set(second) <= set(first)


def origins(clues: Sequence[Clue], sets: Sequence[str]) -> list[Origin]:
    """One for each clue. The first name in a path counts, unless several students share it."""
    trails = [_names_in(clue.path, sets) for clue in clues]
    under = defaultdict(list)
    for clue, trail in zip(clues, trails, strict=True):
        for depth in range(1, len(trail) + 1):
            if clue.work:
                under[_key(trail[:depth])].append((clue, trail))
    shared = {start for start, files in under.items() if _is_shared(len(start), files)}

    found = [_origin(clue, trail, shared) for clue, trail in zip(clues, trails, strict=True)]
    # "Section A/Lee" and "Section B/Lee" may be two people.
    places = defaultdict(set)
    for clue, (origin, place) in zip(clues, found, strict=True):
        places[clue.set, origin.account].add(place)
    return [
        Origin(f"{origin.account} in {place}", origin.name, origin.label)
        if place and len(places[clue.set, origin.account] - {""}) > 1
        else origin
        for clue, (origin, place) in zip(clues, found, strict=True)
    ]


def by_name(name: str, typed: str = "") -> Origin:
    return Origin(f"name:{name.casefold()}", name, typed)


def _origin(clue: Clue, trail: list[str], shared: set[tuple[str, ...]]) -> tuple[Origin, str]:
    """The student, and the names of the folders that lie around the student's own."""
    own = [k for k in range(len(trail)) if trail[k] and _key(trail[: k + 1]) not in shared]
    confirmed = [k for k in own if clue.typed and could_be_same(trail[k], clue.typed)]
    if own:
        k = (confirmed or own)[0]
        return by_name(trail[k], clue.typed), " ".join(filter(None, trail[:k])).casefold()
    if clue.typed:
        return by_name(clue.typed, clue.typed), ""
    return Origin(f"file:{clue.path}", trail[-1] or str(clue.path), clue.work), ""


def _is_shared(depth: int, files: list[tuple[Clue, list[str]]]) -> bool:
    """Whether the folder, or file name, at this depth may hold several students' work."""
    for (a, trail_a), (b, trail_b) in itertools.combinations(files, 2):
        name = trail_a[depth - 1]
        if a.set != b.set:
            continue
        if a.typed and b.typed:
            if not could_be_same(a.typed, b.typed):
                return True
        elif not (a.typed or b.typed) or not could_be_same(name, a.typed or b.typed):
            below_a, below_b = (
                _key([n for n in trail[depth:] if n and not could_be_same(n, name)])
                for trail in (trail_a, trail_b)
            )
            loose = len(trail_a) == depth  # "project.ipynb" and "project (1).ipynb"
            if below_a != below_b or (loose and a.work != b.work):
                return True
    return False


def _names_in(path: PurePosixPath, sets: Sequence[str]) -> list[str]:
    """Each part of the path, less the set's name and marks such as "(1)". Some are empty."""
    titles = [re.escape(name).replace("_", "[ _-]") for name in sets]
    title = rf"(?<![^\W_])({'|'.join(titles)}|(hw|homework)[ _]?\d+)(?![^\W_])"
    names = []
    for part in (*path.parts[:-1], re.sub(r"(?i)\.ipynb.*|\.\w+$", "", path.name)):
        rest = re.sub(title, " ", re.sub(COPY_MARKS, " ", part), flags=re.I)
        name = " ".join(rest.replace("_", " ").split()).strip(" -.")
        names.append("" if NO_NAME.fullmatch(name) else name)
    return names


def _key(names: Sequence[str]) -> tuple[str, ...]:
    return tuple(name.casefold() for name in names)
