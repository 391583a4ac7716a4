"""What a notebook's parameters cell declares. papermill checks neither names nor types."""

import ast
import math
import re
from typing import Any

OUTPUT = "output_dir"  # every notebook has it, and the runner sets it
TAG = "parameters"  # of the cell that holds the defaults
NUMBERS = int, float, complex
ANNOTATED = {"float": 1.0, "int": 1, "complex": 1j, "str": "", "bool": True, "list[float]": [1.0]}


def defaults(notebook: Any) -> dict[str, Any]:
    """Each parameter's default. For a computed one, a value of its type, or else None."""
    found: dict[str, Any] = {}
    for line in statements(notebook, TAG):
        found |= _assigned(line)
    return found


def tagged(notebook: Any, tag: str) -> list[Any]:
    """The code cells that have this tag."""
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    return [cell for cell in code if tag in cell.metadata.get("tags", ())]


def statements(notebook: Any, tag: str) -> list[ast.stmt]:
    """The Python in the cells that have this tag."""
    from IPython.core.inputtransformer2 import TransformerManager  # turns magics into Python

    found = []
    for cell in tagged(notebook, tag):
        source = TransformerManager().transform_cell(re.sub(r"^\s*%%.*", "", cell.source))
        found += ast.parse(source).body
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
    default, example = _default(line.value), ANNOTATED.get(ast.unparse(line.annotation))
    if example is None:
        return default
    if type(default) is int and isinstance(example, float | complex):
        return type(example)(default)
    return default if _kind(default) == _kind(example) else example


def _default(value: ast.expr | None) -> Any:
    if value is None:
        return None
    try:
        return ast.literal_eval(value)
    except (ValueError, TypeError):
        # Arithmetic on numbers is a number. Anything else shows its type only when it runs.
        return 1.0 if _is_arithmetic(value) else None


def _is_arithmetic(value: ast.expr) -> bool:
    if not isinstance(value, ast.BinOp | ast.UnaryOp):
        return False
    parts = list(ast.walk(value))
    if any(isinstance(part, ast.List | ast.Tuple | ast.Call) for part in parts):
        return False
    kinds = {type(part.value) for part in parts if isinstance(part, ast.Constant)}
    return bool(kinds) and kinds <= {int, float}


def convert(name: str, text: str, default: Any, strict: bool = False) -> Any:
    """The value that `text` spells, provided that it is of the default's kind.

    Only the notebook knows what else it can take. Ours are `strict`: their numbers are real and
    finite, their counts are whole, and their lists are not empty.
    """
    if isinstance(default, str):
        return text
    value = _like(default, literal(text))
    if default is None:
        return value
    if strict:
        fits = _fits_strictly(value, default)
    else:
        fits = value is None or _kind(value) == _kind(default)
    if fits:
        return value

    kind = _kind(default)
    if strict and type(default) is int:
        kind = "a whole number"
    elif strict and isinstance(default, list):
        kind = "a list of whole numbers" if type(default[0]) is int else "a list of numbers"
    hint = " (write a decimal point, not a comma)" if re.fullmatch(r"-?\d+,\d+", text) else ""
    raise ValueError(f'parameter {name} must be {kind}, such as "{default}", got {text!r}{hint}')


def literal(text: str) -> Any:
    try:
        return ast.literal_eval(text.strip())
    except (ValueError, SyntaxError, TypeError, MemoryError, RecursionError):
        return text


def _like(default: Any, value: Any) -> Any:
    """The value in the type of the default, where that loses nothing."""
    if type(default) is int and type(value) is float and value.is_integer() and abs(value) < 2**53:
        return int(value)
    if type(default) is complex and type(value) in (int, float) and abs(value) < 1e308:
        return complex(value)
    if type(default) is bool and type(value) is int and value in (0, 1):
        return bool(value)
    if not isinstance(default, list | tuple):
        return value

    if type(value) in NUMBERS:
        value = [value]
    if not isinstance(value, list | tuple):
        return value
    if value and default and _kind(default[0]) == "a list" and _kind(value[0]) == "a number":
        value = [value]  # one pair, where a list of pairs is wanted
    if default and all(type(item) is int for item in default):
        value = [_like(default[0], item) for item in value]
    return type(default)(value)


def _kind(value: Any) -> str:
    if type(value) in NUMBERS:
        return "a number"
    if isinstance(value, list | tuple):
        return "a list"
    if isinstance(value, bool):
        return "True or False"
    return f"a {type(value).__name__}"


def _fits_strictly(value: Any, default: Any) -> bool:
    if isinstance(default, list):
        if not isinstance(value, list | tuple) or not value:
            return False
        return all(_fits_strictly(v, default[0]) or _fits_strictly(v, default) for v in value)
    if type(default) is float:
        return type(value) is int or (type(value) is float and math.isfinite(value))
    return type(value) is type(default)
