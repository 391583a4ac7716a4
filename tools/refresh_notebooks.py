"""Run the notebooks (all, or those named) and store their fresh outputs in place."""

import sys

import nbformat

from slotlib import catalogue
from slotlib.cli import runner
from slotlib.support.writing import whole_file

paths = map(catalogue.find, sys.argv[1:] or catalogue.paper() | catalogue.beyond())
for path, notebook in runner.execute({path: {} for path in paths}).items():
    with whole_file(path) as file:
        file.write(f"{nbformat.writes(notebook)}\n".encode())
