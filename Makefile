PYTHON ?= python3
VENV ?= .venv
BIN := $(abspath $(VENV))/bin
PARTS := model reductions solver verify

.PHONY: reproduce test lint types clean

reproduce: $(VENV)/installed
	$(BIN)/rftfl reproduce

test: $(VENV)/installed-dev
	$(BIN)/pytest -n 2

lint: $(VENV)/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .

# mypy cannot follow package-dir, so it reads links laid out as the installed package.
types: $(VENV)/installed-dev
	@layout=$$(mktemp -d) && trap 'rm -rf "$$layout"' EXIT && mkdir "$$layout/rftfl" && \
	ln -s "$(CURDIR)"/rftfl/* $(PARTS:%="$(CURDIR)/%") "$$layout/rftfl" && cd "$$layout" && \
	$(BIN)/mypy --config-file "$(CURDIR)/pyproject.toml" --cache-dir "$(CURDIR)/.mypy_cache" -p rftfl

clean:
	rm -rf $(VENV) build dist *.egg-info .hypothesis .mypy_cache .pytest_cache .ruff_cache

$(VENV)/installed: pyproject.toml
	test -x $(BIN)/pip || $(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet --editable .
	touch $@

$(VENV)/installed-dev: pyproject.toml
	test -x $(BIN)/pip || $(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet --editable '.[dev]'
	touch $@ $(VENV)/installed
