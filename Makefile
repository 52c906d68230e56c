PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: run test lint lint-elsewhere

run: $(VENV)/.installed
	$(BIN)/allmode $(ARGS)

test: $(VENV)/.installed-dev
	$(BIN)/pytest -n auto --dist loadfile --no-loadscope-reorder $(ARGS)

lint: $(VENV)/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

lint-elsewhere: $(VENV)/.installed-dev
	$(BIN)/mypy --platform win32
	$(BIN)/mypy --platform darwin

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet --editable . || { $(PYTHON) -m app.computer; exit 1; }
	touch $@

$(VENV)/.installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet --editable '.[dev]' || { $(PYTHON) -m app.computer; exit 1; }
	touch $@ $(VENV)/.installed
