"""How an answer is judged."""

from mclearn.exercises._check.verdict import Verdict

__all__ = ["Verdict"]  # stored pickles look for it here
