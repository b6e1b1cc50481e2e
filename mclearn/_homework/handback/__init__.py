"""Handing back: feedback, and marks for a platform's gradebook."""
