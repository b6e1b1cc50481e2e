"""Who sent a file, and when, as far as its path tells."""

from dataclasses import dataclass

PLAIN = ("name", "file")  # what stands for the platform where there is none
# These give a student another id in each assignment.
PER_ASSIGNMENT = ("Moodle", "Canvas anonymous")


@dataclass(frozen=True)
class Origin:
    """`account` is the platform and its id for the student, as in "Canvas:4101"."""

    account: str
    name: str
    label: str = ""  # must agree too, before two files count as one student's
    order: float = 0  # larger for a later attempt
    sent: str = ""
    late: bool = False
    returned_as: str = ""  # the path, less its suffix, under which feedback goes back


def platform(account: str) -> str:
    return account.partition(":")[0]
