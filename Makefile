PYTHON ?= python3
VENV := .venv

.PHONY: demo test check install

demo: install
	$(VENV)/bin/ore run examples/tour.ore

test: install
	$(VENV)/bin/pytest -q -n auto

check: install
	$(VENV)/bin/ruff check .
	$(VENV)/bin/ruff format --check .
	$(VENV)/bin/mypy
	$(VENV)/bin/lint-imports

install: $(VENV)/installed

$(VENV)/installed: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(VENV)/bin/pip install --quiet --disable-pip-version-check --editable '.[dev]'
	touch $@

include editors/editors.mk
include benchmarks/bench.mk
