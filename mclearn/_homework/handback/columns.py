"""Which column of a gradebook is a set's. One that merely might be is never taken."""

import re

from mclearn._homework.handback.gradebooks import NAMES, OTHER_IDS, Gradebook

SPELLED = [
    "zero",
    "one",
    "two",
    "three",
    "four",
    "five",
    "six",
    "seven",
    "eight",
    "nine",
    "ten",
]
SPELLED += ["eleven", "twelve"]
HOMEWORK = r"hw|homework(?: set| assignment)?|problem set|pset"
# These are the set only if no other column mentions homework of that number.
VAGUER = r"assignment|lab|exercises?|(?:exercise |problem |work)?sheet"
NOT_MARKS = {"id", "identifier", "end-of-line indicator", "group", "maximum grade"}
NOT_MARKS |= {*OTHER_IDS, *sum(NAMES, ())}


def find_column(book: Gradebook, heading: str | None, name: str, title: str) -> int:
    """The column with this `heading`, or else that of the set with this `name` and `title`."""
    if heading is None:
        found = _by_set(book, name, title)
    else:
        text = heading.strip().casefold()
        lower = [each.casefold() for each in book.headings]
        found = [k for k, each in enumerate(lower) if each == text]
        found = found or [k for k, each in book.titles().items() if each == text]
        found = found or [
            k for k in book.titles() if re.match(rf"{re.escape(text)}\b", lower[k])
        ]
    if len(found) != 1:
        choices = (repr(book.headings[k]) for k in book.titles() or range(len(book.headings)))
        problem = f"--column={heading!r} fits" if heading else f"{name} is plainly named by"
        raise ValueError(
            f"{problem} {len(found) or 'none'} of the columns of {book.path}; "
            f"give --column one of {', '.join(choices)}"
        )
    if book.roles[found[0]] in NOT_MARKS:
        raise ValueError(
            f"--column={heading!r} says who a student is, or the like; name a column of marks"
        )
    if book.is_scale(found[0]):
        raise ValueError(
            f"{book.path} is graded on a scale, so Moodle would skip every total; set the "
            "assignment's grade type to Point, and download a fresh worksheet"
        )
    return found[0]


def _by_set(book: Gradebook, name: str, title: str) -> list[int]:
    number = _number(name, HOMEWORK)
    if book.platform == "Moodle":  # only the file's name tells a worksheet's assignment
        other = _number(book.path.stem, HOMEWORK)
        if "group" in book.roles:  # a team keeps its number, so no row would show the mistake
            other = other or _number(book.path.stem, VAGUER)
        if number and other and other != number:
            raise ValueError(
                f"{book.path} is named for number {other}, and not for {name}; download that "
                "assignment's worksheet, or give --column to fill this one"
            )
        return list(book.titles())

    own = {word for word in _plain(f"{name} {title}").split() if not word.isdecimal()}
    titles = {k: _plain(text) for k, text in book.titles().items()}

    def numbered(form: str) -> list[int]:
        """As in "Homework 2", with no other words than the set's own."""
        return [
            k
            for k, text in titles.items()
            if _number(text, form) == number
            and set(re.sub(rf"\b(?:{form}) \d+", "", text, count=1).split()) <= own
        ]

    found = [k for k, text in titles.items() if text in (_plain(name), _plain(title))]
    if number:
        mentioned = any(_number(text, HOMEWORK) == number for text in titles.values())
        found = found or numbered(HOMEWORK if mentioned else VAGUER)
    return found


def _plain(text: str) -> str:
    """The same for "HW#02" and "hw two"."""
    words = re.findall(r"[^\W\d_]+|\d+", text.casefold())
    digits = (str(SPELLED.index(word)) if word in SPELLED else word for word in words)
    return " ".join(str(int(word)) if word.isdecimal() else word for word in digits)


def _number(text: str, form: str) -> str:
    """2 for "hw02_probability" and for "Homework 2"."""
    return "".join(re.findall(rf"\b(?:{form}) (\d+)", _plain(text))[:1])
