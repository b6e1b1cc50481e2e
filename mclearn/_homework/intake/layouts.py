"""What each learning platform writes into a file's path: whose it is, and which attempt."""

import os
import re
from collections.abc import Sequence
from datetime import datetime
from pathlib import PurePosixPath
from typing import Any

import yaml
from dateutil import parser as dates

from mclearn._homework.intake.download import File
from mclearn._homework.shared.origin import Origin

# Each is sought in every part of a path, so a folder around the download makes no difference.
CANVAS = re.compile(
    r"(?P<name>[^\sA-Z]*?)_(?P<late>LATE_)?(?P<id>[1-9]\d*)_"
    r"(?:(?P<upload>[1-9]\d{2,})_.+|(?:text|link)\.html)"
)
CANVAS_ANONYMOUS = re.compile(
    r"(?P<late>LATE_)?(?P<name>anon)_(?P<id>[A-Za-z0-9]+)_"
    r"(?:(?P<upload>[1-9]\d{2,})_.+|(?:text|link)\.html)"
)
CANVAS_QUIZ = re.compile(
    r"(?P<name>[^\sA-Z]*?)(?P<id>[1-9]\d*)_question_\d+_(?P<upload>[1-9]\d*)_.+"
)
# The name and number are a student's or a team's. The default team has no number.
MOODLE = re.compile(r"(?P<name>.+?)(?:_(?P<id>\d+))?_assignsubmission_.*")
BLACKBOARD = re.compile(r"(?P<stem>.+)_attempt_(?P<time>\d{4}(?:-\d\d){5})(?P<rest>_.+|\.txt)")
BRIGHTSPACE = re.compile(
    r"(?P<id>\d+)-\d+ - (?P<name>.+?) - (?P<day>.+?\d{4}) "
    r"(?P<hour>\d{1,2})[:_]?(?P<minute>\d\d)\s?(?P<half>[AP]M)?(?: - .+)?"
)
GRADESCOPE_LIST = "submission_metadata.yml"
GITHUB = re.compile(r"(?:^|/)(?P<slug>[^/]+)-submissions/(?P=slug)-(?P<id>[^/]+)/")


class Layouts:
    """Reads the paths of one download, which is called `title`."""

    def __init__(self, files: Sequence[File], title: str) -> None:
        self._title = title
        self._stems = {m["stem"] for f in files if (m := BLACKBOARD.fullmatch(f.path.name))}
        self._receipts: dict[str, tuple[str, str]] = {}
        self._gradescope: dict[PurePosixPath, Any] = {}
        for file in files:
            if file.path.name == GRADESCOPE_LIST:
                self._read_gradescope(file)
            elif (match := BLACKBOARD.fullmatch(file.path.name)) and match["rest"] == ".txt":
                text = file.read().decode("utf-8-sig", "replace")
                if named := re.search(r"^\w+\s?: *(.+) \((\S+)\)\s*$", text, re.M):
                    self._receipts[match["stem"]] = named[1], named[2]

    def origins(self, path: PurePosixPath) -> list[Origin]:
        """Whose file it is: several students' if it is group work, and none if we cannot tell."""
        for folder in path.parents:
            if folder in self._gradescope:
                return _gradescope(folder.name, self._gradescope[folder])
        if match := GITHUB.search(f"{self._title}/{path}"):
            return [Origin(f"GitHub Classroom:{match['id'].casefold()}", match["id"])]
        for k, part in enumerate(path.parts):
            onward = str(PurePosixPath(*path.parts[k:]).with_suffix(""))
            if origin := _moodle(part, onward) or _brightspace(part, onward):
                return [origin]
        origin = self._blackboard(path) or _canvas(path)
        return [origin] if origin else []

    def folder(self, path: PurePosixPath) -> PurePosixPath:
        """Where the platform's own download begins, since a folder may hold several."""
        for folder in reversed(path.parents):
            below = path.relative_to(folder).parts[0]
            own = folder / below in self._gradescope or folder.name.endswith("-submissions")
            if own or MOODLE.fullmatch(below) or BRIGHTSPACE.fullmatch(below):
                return folder
        return PurePosixPath() if GITHUB.search(f"{self._title}/{path}") else path.parent

    def _read_gradescope(self, file: File) -> None:
        try:
            # This loader leaves every value as text, so an id keeps its leading zeros.
            for folder, record in yaml.load(file.read(), yaml.BaseLoader).items():
                _gradescope(folder, record)
                self._gradescope[file.path.parent / folder] = record
        except (yaml.YAMLError, AttributeError, KeyError, TypeError) as error:
            raise ValueError(
                f"{file.path} does not list each folder's :submitters; export it again"
            ) from error

    def _blackboard(self, path: PurePosixPath) -> Origin | None:
        if not (match := BLACKBOARD.fullmatch(path.name)):
            return None
        stem = match["stem"]
        name, user = self._receipts.get(stem) or (self._username(stem),) * 2
        order, sent = _when("{}-{}-{} {}:{}:{}".format(*match["time"].split("-")))
        account = f"Blackboard:{user.casefold()}"
        return Origin(account, name, stem.casefold(), order, sent, returned_as=path.stem)

    def _username(self, stem: str) -> str:
        """The assignment's title comes first, and may hold underscores, as a username may."""
        titles = [known.removesuffix(user) for known, (_, user) in self._receipts.items()]
        titles.append(os.path.commonprefix(list(self._stems)).rpartition("_")[0] + "_")
        title = next((title for title in titles if stem.startswith(title)), None)
        return stem.removeprefix(title) if title else stem.rpartition("_")[2]


def _canvas(path: PurePosixPath) -> Origin | None:
    anonymous = CANVAS_ANONYMOUS.fullmatch(path.name)
    if not (
        match := anonymous or CANVAS_QUIZ.fullmatch(path.name) or CANVAS.fullmatch(path.name)
    ):
        return None
    return Origin(
        f"Canvas{' anonymous' if anonymous else ''}:{match['id']}",
        f"anon {match['id']}" if anonymous else match["name"] or match["id"],
        label=match["name"],
        order=int(match["upload"] or 0),
        late=bool(match.groupdict().get("late")),
        returned_as=path.stem,
    )


def _moodle(part: str, onward: str) -> Origin | None:
    if not (match := MOODLE.fullmatch(part)):
        return None
    name = match["name"].replace("_", " ")
    if match["id"] and " " not in name:  # under blind marking, everyone has the same one word
        name += f" {match['id']}"
    return Origin(f"Moodle:{match['id'] or 0}", name, returned_as=onward)


def _brightspace(part: str, onward: str) -> Origin | None:
    if not (match := BRIGHTSPACE.fullmatch(part)):
        return None
    order, sent = _when(
        f"{match['day']} {match['hour']}:{match['minute']} {match['half'] or ''}"
    )
    name = match["name"]
    return Origin(f"Brightspace:{match['id']}", name, name, order, sent, returned_as=onward)


def _gradescope(folder: str, record: Any) -> list[Origin]:
    order, sent = _when(record.get(":created_at", ""))
    return [
        Origin(
            f"Gradescope:{person.get(':sid') or person.get(':email') or folder}",
            person[":name"],
            person.get(":email") or person[":name"],
            order,
            sent,
        )
        for person in record[":submitters"]
    ]


def _when(text: str) -> tuple[float, str]:
    """A date as a number to sort by, and as text. One that we cannot read gives neither."""
    try:
        moment: datetime = dates.parse(text)
    except (ValueError, OverflowError):
        return 0, ""
    return moment.timestamp(), moment.isoformat(" ", "seconds")
