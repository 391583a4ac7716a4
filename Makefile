PYTHON ?= python3
BIN = .venv/bin
# Each target installs only what it needs: $(HAS)run, or one of the extras in pyproject.toml.
HAS = .venv/.has-
INSTALL = $(BIN)/python -m pip install -q --disable-pip-version-check -c requirements.lock
SITE = site
LAB_DIR = .

.PHONY: figures test lab notebooks site bench lock

figures: $(HAS)run
	$(BIN)/slotlib reproduce

test: $(HAS)dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/pytest --nbval --nbval-current-env --nbval-cell-timeout 600 tests notebooks

# The variable keeps a user's own python3 kernel from shadowing this environment's.
lab: $(HAS)lab
	JUPYTER_PREFER_ENV_PATH=1 $(BIN)/jupyter-lab --ip 127.0.0.1 \
		$(if $(filter 0,$(shell id -u)),--allow-root) $(LAB_ARGS) "$(LAB_DIR)"

notebooks: $(HAS)run
	$(BIN)/python tools/refresh_notebooks.py

site: $(HAS)site
	$(BIN)/sphinx-build -q -E -W --keep-going -c docs -d build/doctrees . "$(SITE)"

bench: $(HAS)dev
	$(BIN)/python tests/benchmarks/speed.py
	PYTHONPATH=tests $(BIN)/python tests/benchmarks/accuracy.py

# Needs uv. One set of versions serves every platform and every Python from 3.11.
lock:
	uv pip compile -q pyproject.toml --extra dev --universal --python-version 3.11 \
		--fork-strategy fewest --no-header --no-annotate -o requirements.lock

$(HAS)%: requirements.lock pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and \
		"slotlib needs Python 3.11 or newer: try make PYTHON=python3.11" or 0)'
	@echo "Setting up .venv. This happens once, and takes a minute or two."
	@test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	@$(INSTALL) hatchling editables
	@echo "Installing slotlib and what it needs $(FOR_$*), as pinned in requirements.lock ..."
	@$(INSTALL) --no-build-isolation -e ".$(if $(filter run,$*),,[$*])"
	@touch $(HAS)run $@ $(if $(filter dev,$*),$(HAS)lab $(HAS)site)
	@echo "Installed."

FOR_run = to run
FOR_lab = for JupyterLab
FOR_site = to build the site
FOR_dev = for the tests
