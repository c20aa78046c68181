PYTHON ?= python3
BIN := .venv/bin
PIP := -m pip install --quiet --disable-pip-version-check

# The tests start the command dozens of times, and would compile it anew each time.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: verify test lint prove prove-bugs model report bench survey survey-setup

verify: .venv/.whp
	$(BIN)/whp verify

test: .venv/.dev
	$(BIN)/pytest -n auto --dist worksteal

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

prove:
	$(PYTHON) -B proofs/coq/prove.py

prove-bugs: .venv/.dev
	$(BIN)/pytest tests/proofs/coq/bugs.py

model:
	$(PYTHON) -B proofs/coq/prove.py --model

report: .venv/.dev
	mkdir -p build
	$(BIN)/whp verify --json build/results.json --html build/report.html

bench: .venv/.dev
	$(BIN)/python benchmarks/bench.py

survey: survey-setup
	.survey/bin/python benchmarks/survey.py

survey-setup: .survey/.ready

.venv/.whp: pyproject.toml requirements-dev.txt
	$(PYTHON) -m venv .venv
	$(BIN)/python $(PIP) --constraint requirements-dev.txt --editable .
	touch $@

.venv/.dev: .venv/.whp
	$(BIN)/python $(PIP) --requirement requirements-dev.txt
	touch $@

.survey/.ready: pyproject.toml examples/cpp/adapter.cpp $(addprefix examples/libraries/,requirements.txt package.json)
	$(PYTHON) -m venv .survey
	.survey/bin/python $(PIP) --requirement examples/libraries/requirements.txt --editable .
	npm install --prefix examples/libraries --no-package-lock --no-audit --no-fund
	$(CXX) -std=c++17 -O2 examples/cpp/adapter.cpp -o .survey/adapter
	touch $@
