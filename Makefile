PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --disable-pip-version-check -c constraints.txt
# Jupyter refuses to start as root unless told to, and containers often run as root.
AS_ROOT := $(if $(filter 0,$(shell id -u)),--allow-root)

.PHONY: help lab test lint refresh bench

help:
	@echo "make lab       open the course in JupyterLab"
	@echo "make test      test the package, and check every lesson against its stored outputs"
	@echo "make lint      run ruff and mypy"
	@echo "make refresh   re-run the lessons and store their outputs"
	@echo "make bench     measure speed"

lab: .venv/course-installed
	$(BIN)/python -m jupyterlab --ip=127.0.0.1 $(AS_ROOT) \
		--LabApp.default_url=/lab/tree/notebooks/00_random_numbers.ipynb $(LAB_ARGS)

test: .venv/dev-installed
	$(BIN)/python -m pytest -n 2 --dist loadscope

lint: .venv/dev-installed
	$(BIN)/python -m ruff check .
	$(BIN)/python -m ruff format --check .
	$(BIN)/python -m mypy

refresh: .venv/course-installed
	$(BIN)/python tools/refresh.py $(LESSONS)

bench: .venv/course-installed
	$(BIN)/python benchmarks/explorers.py

.venv/created:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || \
		{ echo "The course needs Python 3.11 or later. Name one: make lab PYTHON=python3.12"; exit 1; }
	$(PYTHON) -m venv .venv
	@touch $@

.venv/course-installed: .venv/created pyproject.toml constraints.txt
	$(INSTALL) -e .
	@touch $@

.venv/dev-installed: .venv/course-installed
	$(INSTALL) -e ".[dev]"
	@touch $@
