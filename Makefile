PYTHON ?= python3
SCRIPTS := $(if $(filter Windows_NT,$(OS)),Scripts,bin)
BIN := .venv/$(SCRIPTS)
OLDEST := _build/oldest
READY := .venv/.ready

# Work is spread over processes, so threads inside NumPy would only compete with them.
export OMP_NUM_THREADS := 1
export OPENBLAS_NUM_THREADS := 1

.PHONY: book setup html refresh readings lint quick test oldest bench lab lock

book: $(READY)
	$(BIN)/uwlib book

setup: $(READY)

$(READY): requirements.lock pyproject.toml
	@$(PYTHON) -c "import sys; sys.exit(not (3, 11) <= sys.version_info < (3, 15) and 'Python 3.11 to 3.14 is needed. Choose one, as in: make PYTHON=python3.13')"
	@$(PYTHON) -c "import platform, sys; sys.exit((sys.platform, platform.machine()) in [('darwin', 'x86_64'), ('win32', 'ARM64')] and 'requirements.lock has no wheels for Intel Macs or Windows on Arm')"
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --constraint requirements.lock uv
	$(BIN)/uv pip install --quiet --python $(BIN)/python --compile-bytecode \
		--requirement requirements.lock --editable .
	$(BIN)/python -c "open('$@', 'w').close()"

html: $(READY)
	$(BIN)/uwlib book --stored

# ONLY=gateways narrows these three to a chapter, and ONLY=gateways/plan the first to a notebook.
refresh: $(READY)
	$(BIN)/python -m uwlib.runner.refresh $(ONLY)
	$(BIN)/python -m uwlib.publish.drawing book/static/cover.png

# SCHEDULER=tcp://... runs the trials on a Dask cluster.
readings: $(READY)
	$(BIN)/python -m uwlib.runner.readings $(ONLY) $(if $(SCHEDULER),--scheduler $(SCHEDULER))

bench: $(READY)
	$(BIN)/python -m benchmarks $(ONLY)

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# The fast tests are named by path, since merely collecting the others is slow.
CHAPTERS := gateways resurfacing freshness lifetime topology
FAST := $(foreach chapter,$(CHAPTERS),$(addprefix tests/$(chapter)/test_,behaviour.py known_values.py)) \
	tests/packets/test_behaviour.py tests/channel tests/sites tests/seabed tests/study tests/common/test_solving.py \
	tests/runner/test_parameter_files.py tests/runner/test_scorecard.py tests/notebooks/test_rules.py \
	tests/compatibility/test_interface.py

quick: lint
	$(BIN)/pytest --quiet --numprocesses auto --dist loadfile -m "not slow" \
		$(if $(ONLY),$(or $(filter tests/$(ONLY)%,$(FAST)),$(error ONLY=$(ONLY) is none of: $(CHAPTERS))),$(FAST))

test: lint
	$(BIN)/pytest --numprocesses auto --dist loadfile
	LOKY_MAX_CPU_COUNT=1 $(BIN)/pytest notebooks --nbval --nbval-current-env --nbval-sanitize-with tests/nbval.cfg \
		--numprocesses auto --dist loadscope

# The floors in pyproject.toml must be versions that work.
oldest: $(READY)
	$(BIN)/uv venv --quiet --clear --python $(BIN)/python $(OLDEST)
	$(BIN)/uv pip install --quiet --python $(OLDEST) --resolution lowest-direct ".[cluster]"
	for chapter in $(CHAPTERS); do \
		$(OLDEST)/$(SCRIPTS)/uwlib run $$chapter/plan --out $(OLDEST)/runs/$$chapter || exit 1; \
	done
	$(OLDEST)/$(SCRIPTS)/uwlib book --stored --out $(OLDEST)/book

lab: $(READY)
	$(BIN)/jupyter lab notebooks

lock: $(READY)
	$(BIN)/uv pip compile pyproject.toml --all-extras --universal --python-version 3.11 \
		--no-header --no-annotate --quiet --output-file requirements.lock
