"""A name that cells share is set in one cell only, so they can be run again in any order."""

import ast
import re
import symtable

import nbformat
import pytest

from slotlib import catalogue

ALL = catalogue.paper() | catalogue.beyond()


def sets(source):
    table = symtable.symtable(source, "<cell>", "exec")
    return {s.get_name() for s in table.get_symbols() if s.is_assigned() or s.is_imported()}


def reads(source):
    """The global names that this code reads, in functions too."""
    tables, found = [symtable.symtable(source, "<cell>", "exec")], set()
    for table in tables:
        tables += table.get_children()
        found |= {s.get_name() for s in table.get_symbols() if s.is_referenced() and s.is_global()}
    return found


def needs(source):
    """The names that a cell reads before it sets them, and those that its functions read later."""
    own, needed = set(), set()

    def follow(statements):
        for node in statements:
            if isinstance(node, ast.For):
                needed.update(reads(ast.unparse(node.iter)) - own)
                own.update(sets(f"{ast.unparse(node.target)} = 0"))
                follow(node.body + node.orelse)
            elif isinstance(node, ast.If | ast.While):
                needed.update(reads(ast.unparse(node.test)) - own)
                follow(node.body + node.orelse)
            elif isinstance(node, ast.With | ast.Try):
                own.update(sets(ast.unparse(node)))
                needed.update(reads(ast.unparse(node)) - own)
            else:
                code = ast.unparse(node)
                if isinstance(node, ast.AugAssign):
                    code += f"; {ast.unparse(node.target)}"
                needed.update(reads(code) - (set() if isinstance(node, ast.FunctionDef) else own))
                own.update(sets(code))

    follow(ast.parse(source).body)
    return needed


def clashes(cells, answers=()):
    """An answer counts too, since a reader pastes it into a cell of its own."""
    shared = set().union(*map(needs, cells))
    setters = [sets(source) for source in (*cells, *answers)]
    return sorted(name for name in shared if sum(name in names for names in setters) > 1)


@pytest.mark.parametrize("name", ALL)
def test_a_shared_name_is_set_in_one_cell(name):
    cells = nbformat.read(ALL[name], 4).cells
    code = [cell.source for cell in cells if cell.cell_type == "code"]
    # A count may be set again by its check, which turns 5.0 into 5 however often it runs.
    code[1] = re.sub(r'(\w+) = (?=(parameters\.)?whole_number\(\s*"\1", \1\b)', "", code[1])
    answers = [c.source.partition("```python")[2] for c in cells if "<summary>Answer" in c.source]
    found = clashes(code, [answer.partition("```")[0] for answer in answers])
    assert not found, f"{found} must be set in one cell or answer only: rename it in the others"


@pytest.mark.parametrize(
    "cells, found",
    [
        (["r = 1", "print(r)", "r = 2"], ["r"]),
        (["a = [1]", "a = tuple(a)"], ["a"]),
        (["a = 1", "a += 1"], ["a"]),
        (["n = 1\ndef f(): return n", "for n in 1, 2: f()"], ["n"]),
        (["ax = 1\nprint(ax)", "for ax in 1, 2: print([ax for _ in 'ab'])"], []),
    ],
)
def test_what_counts_as_a_clash(cells, found):
    assert clashes(cells) == found
