"""What an executed notebook holds: its values and outputs, and nothing that varies by run."""

import ast
import re
from contextlib import suppress
from typing import Any

from nbformat.v4 import new_code_cell, new_markdown_cell

from ..parameters.declared import OUTPUT, TAG, literal, statements
from .links import as_code

INJECTED = "injected-parameters"  # papermill's tag for the cell that overrides the defaults
HEADING = "# These values replace the defaults above, so change them here."
VARIANT = "slotlib-variant"  # the tag of the line that names the changed values
LONGEST_SHOWN = 100  # characters of one value in that line
WIDGET = "application/vnd.jupyter.widget-view+json"


def set_values(notebook: Any, values: dict[str, Any]) -> None:
    """Set these parameters, and keep those of an earlier run, which papermill would drop."""
    if not values:
        return
    tags = [cell.metadata.get("tags", ()) for cell in notebook.cells]
    last = max(i for i, own in enumerate(tags) if TAG in own or INJECTED in own)
    cell = notebook.cells[last]  # it has the last word
    if INJECTED not in tags[last]:
        name = _free_id(notebook, f"injected-{len(tags)}")
        cell = new_code_cell(HEADING, id=name, metadata={"tags": [INJECTED]})
        notebook.cells.insert(last + 1, cell)
    for name, value in values.items():
        cell.source = _assign(cell.source, name, _spelt(value))


def _spelt(value: Any) -> str:
    """Python for the value. Its repr will do, except that infinity has no name."""
    tree = ast.parse(repr(value))
    for node in ast.walk(tree):
        if isinstance(node, ast.Name):
            node.id = node.id.replace("inf", "1e999")
    return ast.unparse(tree)


def _assign(source: str, name: str, code: str) -> str:
    """Change a value where it stands, or at the end if a user's edits leave any doubt."""
    with suppress(SyntaxError):
        for line in ast.parse(source).body:
            if isinstance(line, ast.Assign) and list(map(ast.unparse, line.targets)) == [name]:
                before, _, after = source.partition(str(ast.get_source_segment(source, line)))
                if name not in re.findall(r"\w+", after):
                    return f"{before}{name} = {code}{after}"
    return f"{source.rstrip()}\n{name} = {code}"


def texts(notebook: Any) -> dict[str, str]:
    """The parameters whose values are text."""
    code = _settings(notebook, TAG) | _settings(notebook, INJECTED)
    values = {name: literal(text) for name, text in code.items()}
    # `literal` hands back whatever it cannot read.
    return {n: value for n, value in values.items() if type(value) is str and value != code[n]}


def _settings(notebook: Any, tag: str) -> dict[str, str]:
    """The code of each value that these cells set, but for the output folder."""
    found: dict[str, str] = {}
    with suppress(SyntaxError):  # the run will report it
        for line in statements(notebook, tag):
            if isinstance(line, ast.Assign):
                found |= {ast.unparse(name): ast.unparse(line.value) for name in line.targets}
            elif isinstance(line, ast.AnnAssign) and line.value:
                found[ast.unparse(line.target)] = ast.unparse(line.value)
    found.pop(OUTPUT, None)
    return found


def note_variant(notebook: Any) -> None:
    """Say under the title which values are not the defaults, if any."""
    defaults, changed = _settings(notebook, TAG), []
    for name, code in _settings(notebook, INJECTED).items():
        if name in defaults and literal(code) == literal(defaults[name]):
            continue
        if len(code) > LONGEST_SHOWN:
            code = f"{code[:LONGEST_SHOWN]}…"
        changed.append(as_code(f"{name} = {code}"))
    line = f"**This copy was run with** {', '.join(changed)}. Its prose is for the default values."
    set_own_cell(notebook, VARIANT, "markdown", line if changed else "")


def set_own_cell(notebook: Any, tag: str, kind: str, source: str) -> None:
    """Put a cell under the title, in place of an earlier run's. No source only removes that."""
    notebook.cells = [cell for cell in notebook.cells if tag not in cell.metadata.get("tags", ())]
    if not source:
        return
    new_cell = new_code_cell if kind == "code" else new_markdown_cell
    cell = new_cell(source, id=_free_id(notebook, tag), metadata={"tags": [tag]})
    first = notebook.cells[0]
    has_title = first.cell_type == "markdown" and VARIANT not in first.metadata.get("tags", ())
    notebook.cells.insert(1 if has_title else 0, cell)


def _free_id(notebook: Any, name: str) -> str:
    while any(cell.get("id") == name for cell in notebook.cells):
        name += "-"
    return name


def record(notebook: Any) -> dict[str, Any]:
    """What slotlib noted in the notebook's metadata when it last ran it."""
    return notebook.metadata.get("slotlib", {})


def set_record(notebook: Any, **entries: Any) -> None:
    """Note these in the metadata. An empty one is left out."""
    merged = record(notebook) | entries
    notebook.metadata["slotlib"] = {key: value for key, value in merged.items() if value}


def loses_widgets(notebook: Any) -> bool:
    """Whether `tidy` will drop a widget that has no picture to stand for it."""
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
    shown = [output.get("data", {}) for output in outputs]
    return any(WIDGET in data and "image/png" not in data for data in shown)


def tidy(notebook: Any) -> None:
    """Remove, in place, what differs from run to run. The user's own metadata stays."""
    for key in "papermill", "widgets":
        notebook.metadata.pop(key, None)
    notebook.metadata.kernelspec = dict(display_name="Python 3", language="python", name="python3")
    notebook.metadata.language_info.pop("version", None)
    for cell in notebook.cells:
        for key in "papermill", "execution":
            cell.metadata.pop(key, None)
        if cell.metadata.get("tags") == []:
            del cell.metadata["tags"]
        if cell.cell_type == "code":
            cell.outputs = _steady_outputs(cell.outputs)


def _steady_outputs(outputs: list[Any]) -> list[Any]:
    """Without widgets, and with a stream's pieces joined: where it breaks depends on timing."""
    steady: list[Any] = []
    for item in outputs:
        data = item.get("data", {})
        if "name" in item and steady and steady[-1].get("name") == item.name:
            steady[-1].text += item.text
        elif WIDGET not in data:
            steady.append(item)
        elif "image/png" in data:  # a figure of %matplotlib widget
            item.data = {"image/png": data["image/png"]}
            steady.append(item)
    return steady
