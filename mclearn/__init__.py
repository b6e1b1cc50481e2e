"""Error bars for Monte Carlo simulation: the methods that the course teaches."""

import lazy_loader

# Each method is imported on first use, so that the command line need not wait for SciPy.
# `__init__.pyi` lists them, for this loader and for editors.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
