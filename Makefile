PYTHON ?= python3
BIN = .venv/bin
READY = .venv/.installed
SITE = site
LAB_DIR = .

.PHONY: figures test lab notebooks site bench lock

figures: $(READY)
	$(BIN)/slotlib reproduce

test: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/pytest --nbval --nbval-current-env --nbval-cell-timeout 600 tests notebooks

# The variable keeps a user's own python3 kernel from shadowing this environment's.
lab: $(READY)
	JUPYTER_PREFER_ENV_PATH=1 $(BIN)/jupyter-lab --ip 127.0.0.1 \
		$(if $(filter 0,$(shell id -u)),--allow-root) $(LAB_ARGS) "$(LAB_DIR)"

notebooks: $(READY)
	$(BIN)/python tools/refresh_notebooks.py

site: $(READY)
	$(BIN)/sphinx-build -q -E -W --keep-going -c docs -d build/doctrees . "$(SITE)"

bench: $(READY)
	$(BIN)/python tests/benchmarks/speed.py
	PYTHONPATH=tests $(BIN)/python tests/benchmarks/accuracy.py

# Needs uv. One set of versions serves every platform and every Python from 3.11.
lock:
	uv pip compile -q pyproject.toml --extra dev --universal --python-version 3.11 \
		--fork-strategy fewest --no-header --no-annotate -o requirements.lock

$(READY): requirements.lock pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and \
		"slotlib needs Python 3.11 or newer: try make PYTHON=python3.11" or 0)'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install -q -r requirements.lock
	$(BIN)/python -m pip install -q --no-deps --no-build-isolation -e .
	touch $@
