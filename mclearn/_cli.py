"""The `mclearn` command."""

import argparse
import sys
from collections.abc import Sequence

from mclearn import _course, _homework


def main(argv: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(
        prog="mclearn", description="A notebook course on Monte Carlo error."
    )
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    _course.add_commands(commands)
    _homework.add_commands(commands)

    args, unknown = parser.parse_known_args(argv)
    if "jupyter_options" in args:
        args.jupyter_options = unknown
    elif unknown:
        parser.error(f"unrecognized arguments: {' '.join(unknown)}")
    try:
        args.run(args)
    except (OSError, ValueError) as error:
        sys.exit(f"mclearn: {error}")
