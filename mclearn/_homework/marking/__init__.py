"""Marking: running a notebook, and keeping its marks and those given by hand."""
