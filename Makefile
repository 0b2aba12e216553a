PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: demo serve test test-slow test-schedules test-browser test-containers test-clients test-odoo lint bench paper

demo: $(VENV)/.runtime
	$(BIN)/pdsc demo

serve: $(VENV)/.runtime
	$(BIN)/pdsc serve

# The kernels are compiled first, once, and not by every test process at the same time.
test: $(VENV)/.test
	$(BIN)/python -c 'import solver_core; solver_core.warm_up()'
	$(BIN)/pytest -n 2 $(ARGS)

test-slow: $(VENV)/.test
	$(BIN)/pytest -m slow $(ARGS)

test-schedules: $(VENV)/.test $(VENV)/.schedules
	$(BIN)/pytest -m java $(ARGS)

test-browser: $(VENV)/.test $(VENV)/.system-test
	$(BIN)/pytest -m browser $(ARGS)

test-containers: $(VENV)/.test $(VENV)/.system-test
	$(BIN)/pytest -m containers $(ARGS)

# Not part of CI. ODOO is the command that starts Odoo 19; see docs/contributing.md.
test-odoo: $(VENV)/.test
	$(BIN)/pytest -m odoo $(ARGS)

test-clients: $(VENV)/.test .venv-generators/.installed
	PATH="$(CURDIR)/.venv-generators/bin:$$PATH" $(BIN)/pytest -m clients tests/clients $(ARGS)

lint: $(VENV)/.test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# The peers get their own environment: one of them slows the start of every Python process.
bench:
	$(MAKE) VENV=.venv-bench .venv-bench/.bench
	.venv-bench/bin/python -m benchmarks.run $(ARGS)

paper: $(VENV)/.runtime
	$(BIN)/python -m benchmarks.paper

.venv-generators/.installed: tests/clients/generators.txt
	$(PYTHON) -m venv $(@D)
	$(@D)/bin/python -m pip install --quiet --requirement $<
	touch $@

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.runtime: pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/python -m pip install --quiet --constraint constraints.txt --editable .
	touch $@

# One stamp for each extra: .venv/.test installs pdsc[test].
$(VENV)/.%: pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/python -m pip install --quiet --constraint constraints.txt --editable '.[$*]'
	touch $@
