"""The `mclearn` command."""

import argparse
import sys
from collections.abc import Sequence

from mclearn._commands import homework, lessons


def main(argv: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(
        prog="mclearn", description="A notebook course on Monte Carlo error."
    )
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    lessons.add_commands(commands)
    homework.add_commands(commands)

    args, unknown = parser.parse_known_args(argv)
    if "jupyter_options" in args:
        args.jupyter_options = unknown
    elif unknown:
        parser.error(f"unrecognized arguments: {' '.join(unknown)}")
    try:
        args.run(args)
    except (OSError, ValueError) as error:
        sys.exit(f"mclearn: {error}")
    except KeyboardInterrupt:
        print("mclearn: stopped. Nothing is lost; run it again to go on.", file=sys.stderr)
        sys.exit(130)
