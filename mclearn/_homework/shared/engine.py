"""Drive one of nbgrader's converters, and turn its failures into one-line errors."""

import contextlib
import io
import logging
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from nbgrader.converters import NbGraderException
from nbgrader.coursedir import CourseDirectory
from traitlets.config import Config


@contextlib.contextmanager
def quiet_database() -> Iterator[None]:
    """SQLAlchemy warns of how nbgrader uses it, which is nothing an instructor can mend."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Object of type .* not in session")
        yield


def convert(converter: Any, root: Path, db_url: str, name: str, **settings: Any) -> None:
    """Run `converter` on one set. Each setting is the configuration of the class that it names."""
    errors = io.StringIO()
    log = logging.Logger("nbgrader", logging.ERROR)
    log.addHandler(logging.StreamHandler(errors))
    directory = CourseDirectory(root=str(root), db_url=db_url, assignment_id=name, log=log)
    directory.course_id = "default_course"
    try:
        with quiet_database():
            converter(coursedir=directory, config=Config(settings), log=log, force=True).start()
    except NbGraderException as error:
        # nbgrader logs the traceback, and raises only "see above".
        lines = (
            errors.getvalue().rpartition("Traceback (most recent call last):")[2].splitlines()
        )
        cause = next((line for line in lines if line and not line.startswith(" ")), str(error))
        raise ValueError(f"nbgrader stopped with {cause}") from error
