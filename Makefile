PYTHON ?= python3
BIN = .venv/bin
# Each target installs only what it needs: $(HAS)run, or one of the extras in pyproject.toml.
HAS = .venv/.has-
SITE = site
LAB_DIR = .
PYTEST = $(BIN)/pytest -n auto
# The core, and the paper's numbers.
QUICK = $(addprefix tests/,notebooks/test_figures.py coupling arrays study support \
	test_aperture.py test_geometry.py)
# Section 1's address in JupyterLab, for a checkout or for copies from `slotlib notebooks`.
FIRST_PAGE = $(shell for page in notebooks/1_introduction.ipynb 1_introduction.ipynb; do \
	test -f "$(LAB_DIR)/$$page" && echo "--LabApp.default_url=/lab/tree/$$page" && break; done)

.PHONY: figures lint test test-quick lab notebooks site bench digests lock forget-venv reinstall which-python

figures: $(HAS)run
	$(BIN)/slotlib reproduce

lint: $(HAS)dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

test: lint
	$(PYTEST) --nbval --nbval-current-env --nbval-cell-timeout 600 tests notebooks

test-quick: lint
	$(PYTEST) $(QUICK)

# JUPYTER_PREFER_ENV_PATH keeps a user's own python3 kernel from shadowing this environment's.
# PATH lets a terminal find slotlib. Its shell is no login shell, which would reset PATH.
# The settings in tools/lab are only defaults, which a user's own override.
lab: $(HAS)lab
	PATH="$$(cd $(BIN) && pwd):$$PATH"; settings="$$PWD/tools/lab"; cd "$(LAB_DIR)" && \
	JUPYTER_PREFER_ENV_PATH=1 jupyter-lab --ip 127.0.0.1 \
		--ServerApp.terminado_settings="{'shell_command': ['$${SHELL:-sh}']}" \
		--LabApp.app_settings_dir="$$settings" $(FIRST_PAGE) \
		$(if $(filter 0,$(shell id -u)),--allow-root) $(LAB_ARGS) .

notebooks: $(HAS)run
	$(BIN)/python tools/refresh_notebooks.py

site: $(HAS)site
	$(BIN)/sphinx-build -q -E -W --keep-going -c docs -d build/doctrees . "$(SITE)"

bench: $(HAS)dev
	$(BIN)/python tests/benchmarks/speed.py
	PYTHONPATH=tests $(BIN)/python tests/benchmarks/accuracy.py

# By these, slotlib tells a committed figure from one that a user has edited.
digests:
	cd figures && sha256sum $$(git ls-files) > ../slotlib/output/committed.sha256

# Needs uv. One set of versions serves every platform and every Python from 3.11.
lock:
	uv pip compile -q pyproject.toml --extra dev --universal --python-version 3.11 \
		--fork-strategy fewest --no-header --no-annotate -o requirements.lock

# Setting up .venv. docs/running.md tells what a user sees of this.

STALE := $(shell sh tools/stale_venv.sh)
MEND_moved = forget-venv
MEND_foreign = reinstall
NEW_ENOUGH = -c 'import sys; sys.exit(sys.version_info < (3, 11) and \
	"slotlib needs Python 3.11 or newer, and " + sys.executable + " is older: $(1)" or 0)'
CHECK_PYTHON = $(PYTHON) $(call NEW_ENOUGH,try make PYTHON=python3.11)
CHECK_VENV = $(BIN)/python $(call NEW_ENOUGH,move .venv away and run make again)
INSTALL = $(BIN)/python -m pip install -q --disable-pip-version-check
# A pin is used only if it has a wheel for this Python. Building one would need compilers.
PINNED = $(INSTALL) --only-binary :all: -c requirements.lock
PROJECT = -e ".$(if $(filter run,$*),,[$*])"

# If .venv is a link, only the link goes. `venv --clear` would empty the folder behind it.
forget-venv:
	@$(CHECK_PYTHON)
	@if [ -d .venv/conda-meta ] && ! [ -L .venv ]; then \
		echo "This .venv is a conda environment that was made in another folder." >&2; \
		echo "Move it away, or create it again here, and then run make again." >&2; \
		exit 1; \
	fi
	@echo "This .venv was made for another folder or machine, so it is replaced."
	@rm -rf .venv

reinstall:
	@echo "This .venv runs another checkout's slotlib, so this one is installed in its place."

which-python:
ifeq ($(origin PYTHON),command line)
	@if [ -x $(BIN)/python ] && [ "$$($(BIN)/python -V)" != "$$($(PYTHON) -V)" ]; then \
		echo "Using the $$($(BIN)/python -V) of .venv. For $$($(PYTHON) -V), delete .venv first."; \
	fi
endif

# This is one shell command, so that its trap can remove a .venv that it began and did not finish.
$(HAS)%: requirements.lock pyproject.toml $(MEND_$(STALE)) | which-python
	@set -e; \
	trap 'exit 130' HUP INT TERM; \
	if [ -x $(BIN)/python ]; then $(CHECK_VENV); else $(CHECK_PYTHON); fi; \
	echo "Setting up .venv. This happens once, and takes a minute or two."; \
	if ! [ -e .venv ] && ! [ -L .venv ]; then \
		trap 'rm -rf .venv; echo "The set-up failed, so .venv is removed again." >&2' EXIT; \
	fi; \
	[ -x $(BIN)/python ] || $(PYTHON) -m venv .venv; \
	[ -x $(BIN)/pip ] || $(BIN)/python -m ensurepip --default-pip >/dev/null; \
	echo "Installing slotlib and what it needs $(FOR_$*), as pinned in requirements.lock ..."; \
	if $(PINNED) hatchling editables && $(PINNED) --no-build-isolation $(PROJECT); then \
		echo "Installed."; \
	else \
		echo "The pinned versions could not be installed for $$($(BIN)/python -V). Trying others ..."; \
		$(INSTALL) --prefer-binary $(PROJECT); \
		echo "Installed, but not as pinned. So the figures' bytes may differ from the committed ones."; \
	fi; \
	touch $(HAS)run $@ $(if $(filter dev,$*),$(HAS)lab $(HAS)site); \
	trap - EXIT

FOR_run = to run
FOR_lab = for JupyterLab
FOR_site = to build the site
FOR_dev = for the tests
