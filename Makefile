PYTHON ?= python3
VENV ?= .venv
BIN := $(abspath $(VENV))/bin
PARTS := model running reductions solver verify
LIBRARIES := import sysconfig; print(sysconfig.get_path("purelib"))

.PHONY: reproduce proof test test-slow mutants lint types wheel-check clean

reproduce: $(VENV)/installed
	$(BIN)/rftfl reproduce

proof: $(VENV)/installed
	$(BIN)/rftfl prove --coq

test: $(VENV)/installed-dev
	$(BIN)/pytest -n 2 -m "not slow"

test-slow: $(VENV)/installed-dev
	$(BIN)/pytest -n 2 -m slow

mutants: $(VENV)/installed-dev
	$(BIN)/python tests/mutation/run.py $(GROUPS)

lint: $(VENV)/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .

types: $(VENV)/installed-dev
	$(BIN)/mypy -p rftfl

# Built from a copy and run from an empty folder, so that nothing of the checkout can help it.
# The libraries are borrowed from the environment, without its link back to the checkout.
# Few sources are enough to load every part, and keep CI short.
wheel-check: $(VENV)/installed
	@scratch=$$(mktemp -d) && trap 'rm -rf "$$scratch"' EXIT && mkdir "$$scratch/source" && \
	cp -R pyproject.toml README.md rftfl $(PARTS) "$$scratch/source" && cd "$$scratch" && \
	$(BIN)/pip wheel --quiet --no-deps ./source && rm -r source && \
	$(BIN)/python -m venv --without-pip env && \
	$(BIN)/pip --python env/bin/python install --quiet --no-deps rftfl-*.whl && \
	$(BIN)/python -c '$(LIBRARIES)' > "$$(env/bin/python -c '$(LIBRARIES)')/libraries.pth" && \
	env/bin/rftfl reproduce --max-items 2 --samples 5 $(REPRODUCE_FLAGS) && test -s rftfl-report/report.html

clean:
	rm -rf $(VENV) build dist *.egg-info .hypothesis .mypy_cache .pytest_cache .ruff_cache

$(VENV)/installed: pyproject.toml
	test -x $(BIN)/pip || $(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet --editable '.[cpsat]'
	touch $@

$(VENV)/installed-dev: pyproject.toml
	test -x $(BIN)/pip || $(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet --editable '.[dev]'
	touch $@ $(VENV)/installed
