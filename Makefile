PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo serve test test-slow lint

demo: .venv/.runtime
	$(BIN)/pdsc demo

serve: .venv/.runtime
	$(BIN)/pdsc serve

test: .venv/.test
	$(BIN)/pytest -n 2

test-slow: .venv/.test
	$(BIN)/pytest -m slow

lint: .venv/.test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.runtime: pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/python -m pip install --quiet --constraint constraints.txt --editable .
	touch $@

# One stamp for each extra: .venv/.test installs pdsc[test].
.venv/.%: pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/python -m pip install --quiet --constraint constraints.txt --editable '.[$*]'
	touch $@
