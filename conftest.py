"""How the tests share the cores, and what else a notebook's kernel checks once nbval has run it."""

import gc
import os
import re
from collections import defaultdict

import nbformat
import pytest
from nbval.plugin import IPyNbCell, IPyNbFile

from slotlib import catalogue
from slotlib.support.threads import cores

OURS = {path.name for path in catalogue.files()}
# The longest files start first, so that no core is left to finish one of them alone.
LONGEST = (
    "test_site.py", "test_reproduce.py", "test_commands.py", "test_summary.py", "test_lab.py",
    "rlsa.ipynb", "ground_plane.ipynb", "waveguide_design.ipynb", "4_conclusion.ipynb",
    "building.ipynb", "test_files.py", "test_integrals.py", "test_waveguide_lessons.py",
    "shielding.ipynb", "test_tube.py", "test_project.py", "scan.ipynb",
)  # fmt: skip
MOST_WORKERS = 8  # more would only wait for the longest file


def pytest_xdist_auto_num_workers():
    # One more than the cores, since a worker often waits for a kernel or a browser.
    return min(cores() + 1, MOST_WORKERS)


def pytest_xdist_setupnodes(config):
    config.option.loadscopereorder = False  # xdist would start with the file that has most tests
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the workers fill the cores


def pytest_collection_modifyitems(config, items):
    if hasattr(config, "workerinput"):
        rank = {name: n for n, name in enumerate(LONGEST)}
        items.sort(key=lambda item: rank.get(item.path.name, len(rank)))


def pytest_collection_finish():
    gc.freeze()  # the collected tests stay to the end, so no search for garbage need visit them


def pytest_ignore_collect(collection_path):
    """nbval checks our notebooks, and not a reader's own copies beside them."""
    if collection_path.suffix == ".ipynb" and collection_path.name not in OURS:
        return True


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report(collector):
    report = yield
    if isinstance(collector, IPyNbFile) and report.passed:
        # Last cell first, so that each meets all that the cells below it have left behind.
        reruns = [Rerun.of(first) for first in reversed(report.result)]
        exercises = [cell.source for cell in collector.nb.cells if "<summary>Answer" in cell.source]
        answers = [Answer.of(collector, n, source) for n, source in enumerate(exercises, 1)]
        report.result += reruns + answers
        if collector.path in catalogue.paper().values():
            report.result.append(Loaded.of(collector))
    return report


class Rerun(IPyNbCell):
    """After Run All, a cell gives the same text and the same pictures again."""

    @classmethod
    def of(cls, first):
        same = {name: getattr(first, name) for name in ("cell_num", "cell", "options")}
        item = cls.from_parent(first.parent, name=f"{first.name} again", **same)
        item.first = first
        return item

    def runtest(self):
        super().runtest()
        if pictures(self.test_outputs) != pictures(self.first.test_outputs or ()):
            self.raise_cell_error("Run again, it draws another picture")


def pictures(outputs):
    return [output.data["image/png"] for output in outputs if "image/png" in output.get("data", {})]


class Answer(IPyNbCell):
    """An answer's results stand in bold, and are what its code prints after Run All."""

    @classmethod
    def of(cls, notebook, number, source):
        words, _, code = source.partition("<details>")[2].partition("```python")
        cell = nbformat.v4.new_code_cell(f"exec({code.partition('```')[0]!r}, dict(globals()))")
        item = cls.from_parent(
            notebook, name=f"Answer {number}", cell_num=number, cell=cell, options=defaultdict(bool)
        )
        item.bold = re.findall(r"\*\*(.+?)\*\*", words.replace("−", "-"))
        return item

    def runtest(self):
        super().runtest()
        text = "".join(output.get("text", "") for output in self.test_outputs)
        if re.findall(r"-?\d+(?:\.\d+)?", text) != self.bold or "Warning" in text:
            self.raise_cell_error(f"The answer says {self.bold}, but its code prints:", text)


class Loaded(IPyNbCell):
    """A notebook of the paper has loaded the core, but neither the feed nor any tool."""

    FEED_AND_TOOLS = {"waveguide", "layout", "output", "workshop", "cli"}

    @classmethod
    def of(cls, notebook):
        cell = nbformat.v4.new_code_cell("import sys; print(*sys.modules)")
        return cls.from_parent(
            notebook, name="Modules", cell_num=0, cell=cell, options=defaultdict(bool)
        )

    def runtest(self):
        super().runtest()
        names = "".join(output.get("text", "") for output in self.test_outputs).split()
        parts = {name.split(".")[1] for name in names if name.startswith("slotlib.")}
        if "coupling" not in parts or parts & self.FEED_AND_TOOLS:
            self.raise_cell_error(f"It has loaded these parts of slotlib: {sorted(parts)}")
