PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --disable-pip-version-check -c constraints.txt
EXTENSION := $(BIN)/python -m jupyterlab.labextensions
# Students and lecturers work in this copy of the lessons, which git ignores.
MINE ?= my-lessons

.PHONY: help lab lecture author slides site teach test lint refresh bench calibrate

help:
	@echo "make lab         open your own copy of the course in JupyterLab"
	@echo "make lecture     open it ready to present, with code that you can edit on the slides"
	@echo "make author      open the lessons' and problem sets' own files, to change the course"
	@echo "make slides      build decks that need only a browser, in build/slides"
	@echo "make site        build the course as a web site, in build/site"
	@echo "make teach       install the commands that release and grade homework"
	@echo "make test        test the package, and check every lesson against its stored outputs"
	@echo "make test ALL=1  add the slow tests: the site, the slides, and earlier releases' lessons"
	@echo "make lint        run ruff and mypy"
	@echo "make refresh     re-run the lessons and store their outputs"
	@echo "make bench       measure speed and memory beside other libraries"
	@echo "make calibrate   measure how often each interval keeps its promise"

lab: .venv/course
	@$(BIN)/python tools/carry_over.py $(MINE)
	$(BIN)/python -m mclearn lab $(MINE) $(LAB_ARGS)

lecture: .venv/extra-lecture
	@$(BIN)/python tools/carry_over.py $(MINE)
	JUPYTER_CONFIG_DIR="$(CURDIR)/tools/lecture" $(BIN)/python -m mclearn lab $(MINE) $(LAB_ARGS)

author: .venv/course
	$(BIN)/python -m mclearn lab notebooks $(LAB_ARGS)

slides: .venv/extra-site
	$(BIN)/python tools/slides.py build/slides

site: .venv/extra-site
	$(BIN)/python tools/book.py build/site

teach: .venv/extra-teach
	@$(EXTENSION) enable @jupyter/nbgrader
	@echo "Ready. See docs/homework.md, or: $(BIN)/mclearn release --help"

# In file order the slow browser tests start first, and the rest fill the other core.
test: .venv/extra-dev
	$(BIN)/python -m pytest -n 2 --dist loadgroup --no-loadscope-reorder $(if $(ALL)$(PRESENT),,-m "not slow")

lint: .venv/extra-dev
	$(BIN)/python -m ruff check .
	$(BIN)/python -m ruff format --check .
	$(BIN)/python -m mypy

refresh: .venv/course
	$(BIN)/python tools/refresh.py $(LESSONS)
	$(BIN)/python tools/glossary.py

bench: .venv/extra-bench
	$(BIN)/python benchmarks/run.py $(ONLY)

calibrate: .venv/extra-dev
	$(BIN)/python benchmarks/calibrate.py
	$(BIN)/python benchmarks/hard_cases.py

.venv/created:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || \
		{ echo "The course needs Python 3.11 or later. Name one: make lab PYTHON=python3.12"; exit 1; }
	$(PYTHON) -m venv .venv
	@touch $@

.venv/course: .venv/created pyproject.toml constraints.txt
	$(INSTALL) -e .
	@touch $@

# The tests need nbgrader, but a student who runs them should not get its menus.
.venv/extra-dev: .venv/course
	$(INSTALL) -e ".[dev]"
	@test -e .venv/extra-teach || $(EXTENSION) disable @jupyter/nbgrader
	@touch $@

.venv/extra-%: .venv/course
	$(INSTALL) -e ".[$*]"
	@touch $@
