"""A notebook's parameters. papermill checks neither their names nor their types, so we do."""

import ast
import math
from collections.abc import Sequence
from typing import Any

from .support.checks import Real, finite

OUTPUT = "output_dir"  # every notebook has it, and the runner sets it


def numbers(value: str | float | Sequence[float]) -> Real:
    """A list parameter as an array, even if plain papermill has passed it as text."""
    parsed = _literal(value) if isinstance(value, str) else value
    array = finite("a list parameter", parsed).ravel()
    if not array.size:
        raise ValueError("a list parameter needs at least one number, as in [0.4, 0.5]")
    return array


def defaults(notebook: Any) -> dict[str, Any]:
    cells = (c for c in notebook.cells if "parameters" in c.metadata.get("tags", ()))
    lines = (line for cell in cells for line in ast.parse(cell.source).body)
    return {
        ast.unparse(line.targets[0]): _literal(ast.unparse(line.value))
        for line in lines
        if isinstance(line, ast.Assign)
    }


def convert(name: str, text: str, default: Any) -> Any:
    """The value that `text` spells, provided that it has the type of the default."""
    value = text if isinstance(default, str) else _literal(text)
    if isinstance(value, tuple):
        value = list(value)
    if not _fits(value, default):
        kinds = {list: "a list of numbers", float: "a number", int: "a whole number"}
        kind = kinds.get(type(default), f"a {type(default).__name__}")
        raise ValueError(f'parameter {name} must be {kind}, such as "{default}", got {text!r}')
    return value


def _literal(text: str) -> Any:
    try:
        return ast.literal_eval(text.strip())
    except (ValueError, SyntaxError, TypeError, MemoryError, RecursionError):
        return text


def _fits(value: Any, default: Any) -> bool:
    if isinstance(default, list):
        example = default[0] if default else 0.0
        return isinstance(value, list) and bool(value) and all(_fits(v, example) for v in value)
    if type(default) is float:
        return type(value) is int or (type(value) is float and math.isfinite(value))
    return type(value) is type(default)
