"""An executed notebook has its pictures, whatever backend its owner has picked."""

import nbformat
import papermill
import pytest
from nbformat.v4 import new_code_cell, new_notebook, new_output

from slotlib.cli import executed, main

PLOT = "import matplotlib.pyplot as plt\nfigure, ax = plt.subplots()\nax.plot([1, 3])\n"
AGG = "import matplotlib\nmatplotlib.use('Agg')\n"


@pytest.fixture
def startup(tmp_path, monkeypatch):
    """The user's IPython startup file."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path / "ipython"))
    (folder := tmp_path / "ipython/profile_default/startup").mkdir(parents=True)
    return folder / "mine.py"


def pictures(notebook):
    """How many each code cell shows."""
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    return [sum("image/png" in out.get("data", {}) for out in cell.outputs) for cell in code]


def reproduced(*sources):
    nbformat.write(new_notebook(cells=list(map(new_code_cell, sources))), "n.ipynb")
    assert main(["reproduce", "n.ipynb"]) == 0
    return nbformat.read("results/n.executed.ipynb", 4)


def test_a_startup_files_backend_gives_way_and_its_other_work_stays(startup):
    startup.write_text(AGG + "import matplotlib.pyplot\nmine = 1")
    assert pictures(reproduced(PLOT + "plt.show()\nplt.close()", "mine")) == [1, 0]


def test_a_notebooks_own_backend_stays_and_each_change_is_shown(startup):
    cells = AGG + PLOT, "assert plt.gca() is ax", "ax.plot([2, 0]);", "pass"
    assert pictures(reproduced(*cells)) == [1, 0, 1, 0]


def test_the_widget_backend_leaves_a_picture_whether_or_not_it_is_installed(startup):
    assert pictures(reproduced("%matplotlib widget", PLOT + "plt.show()", "pass")) == [0, 1, 0]


def test_a_widget_leaves_its_picture_or_else_a_warning(startup, capsys):
    notebook = reproduced("import ipywidgets\nipywidgets.IntSlider()")
    assert "widgets" in capsys.readouterr().err and not notebook.cells[0].outputs
    as_ipympl = {executed.WIDGET: {"model_id": "a"}, "image/png": "AAAA", "text/html": "<div>"}
    notebook.cells[0].outputs = [new_output("display_data", as_ipympl)]
    assert not executed.loses_widgets(notebook)
    executed.tidy(notebook)
    assert notebook.cells[0].outputs[0].data == {"image/png": "AAAA"}


def test_our_style_keeps_the_pictures_in_any_kernel(startup, monkeypatch):
    """As in JupyterLab, where slotlib's runner has no say."""
    monkeypatch.setenv("JUPYTER_PREFER_ENV_PATH", "1")
    startup.write_text(AGG)
    cells = "from slotlib import plotting\nplotting.use_style()", PLOT + "plt.show()"
    notebook = new_notebook(cells=list(map(new_code_cell, cells)))
    done = papermill.execute_notebook(notebook, None, kernel_name="python3", language="python")
    assert pictures(done) == [0, 1]
