"""What a notebook's parameters cell declares. papermill checks neither names nor types."""

import ast
import math
import re
from typing import Any

OUTPUT = "output_dir"  # every notebook has it, and the runner sets it


def defaults(notebook: Any) -> dict[str, Any]:
    """Each parameter's default. For a computed one, a value of its type, or else None."""
    from IPython.core.inputtransformer2 import TransformerManager  # turns magics into Python

    found: dict[str, Any] = {}
    for cell in notebook.cells:
        if cell.cell_type == "code" and "parameters" in cell.metadata.get("tags", ()):
            source = TransformerManager().transform_cell(re.sub(r"^\s*%%.*", "", cell.source))
            for line in ast.parse(source).body:
                found |= _assigned(line)
    return found


def _assigned(line: ast.stmt) -> dict[str, Any]:
    """The names that this line sets, with their defaults."""
    found = {}
    if isinstance(line, ast.AnnAssign):
        found[ast.unparse(line.target)] = _annotated(line)
    elif isinstance(line, ast.Assign):
        for target in line.targets:
            if isinstance(target, ast.Tuple | ast.List):  # a, b = ...
                found |= {ast.unparse(name): None for name in target.elts}
            else:
                found[ast.unparse(target)] = _default(line.value)
    return found


def _annotated(line: ast.AnnAssign) -> Any:
    default, kind = _default(line.value), ast.unparse(line.annotation)
    example = {"float": 1.0, "int": 1, "str": "", "bool": True, "list[float]": [1.0]}.get(kind)
    if kind == "float" and type(default) is int:
        return float(default)
    return default if example is None or _fits(default, example) else example


def _default(value: ast.expr | None) -> Any:
    if value is None:
        return None
    try:
        default = ast.literal_eval(value)
    except (ValueError, TypeError):
        # Arithmetic on numbers is a number. Anything else shows its type only when it runs.
        return 1.0 if _is_arithmetic(value) else None
    return list(default) if isinstance(default, tuple) else default


def _is_arithmetic(value: ast.expr) -> bool:
    if not isinstance(value, ast.BinOp | ast.UnaryOp):
        return False
    parts = list(ast.walk(value))
    if any(isinstance(part, ast.List | ast.Tuple | ast.Call) for part in parts):
        return False
    kinds = {type(part.value) for part in parts if isinstance(part, ast.Constant)}
    return bool(kinds) and kinds <= {int, float}


def convert(name: str, text: str, default: Any) -> Any:
    """The value that `text` spells, provided that it has the type of the default."""
    value = text if isinstance(default, str) else literal(text)
    if isinstance(value, tuple):
        value = list(value)
    if isinstance(default, list) and type(value) in (int, float):
        value = [value]
    if default is not None and not _fits(value, default):
        kinds = {list: "a list of numbers", float: "a number", int: "a whole number"}
        kind = kinds.get(type(default), f"a {type(default).__name__}")
        raise ValueError(f'parameter {name} must be {kind}, such as "{default}", got {text!r}')
    return value


def literal(text: str) -> Any:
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
