"""The instructor's commands. nbgrader is loaded only when one runs."""

from mclearn._commands.homework.commands import add_commands

__all__ = ["add_commands"]
