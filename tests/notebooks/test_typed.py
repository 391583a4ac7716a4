"""A value typed into a notebook's first cell meets no check but the notebook's own."""

import nbformat
import pytest
import running

from slotlib import catalogue, parameters

NOT_ONE_NUMBER = [[0.35, 0.6], (1, 5), "20", None, float("nan"), float("inf"), 1j]


def declared():
    for name, path in (catalogue.paper() | catalogue.beyond()).items():
        for parameter, default in parameters.defaults(nbformat.read(path, 4)).items():
            if parameter != parameters.OUTPUT:
                yield pytest.param(name, parameter, default, id=f"{name}-{parameter}")


PARAMETERS = list(declared())
COUNTS = [case for case in PARAMETERS if type(case.values[2]) is int]


def slips(default):
    """Values of the wrong kind, for a parameter with this default."""
    if isinstance(default, str):
        return [[default], (1, 5, 0)]
    if isinstance(default, list):
        return [[], [default[0], "half"], [default[0], float("nan")], None]
    if isinstance(default, int):
        return [*NOT_ONE_NUMBER, default + 0.5]
    return NOT_ONE_NUMBER


@pytest.mark.parametrize("name, parameter, default", PARAMETERS)
def test_a_value_of_the_wrong_kind_is_refused_by_name(name, parameter, default):
    for value in slips(default):
        assert running.refusal(name, **{parameter: value}).startswith(f"parameter {parameter} "), (
            f"in the second code cell, check {parameter} before any other check uses it"
        )


@pytest.mark.parametrize("name, parameter, default", COUNTS)
def test_a_count_may_have_a_decimal_point(name, parameter, default):
    count = running.run(name, cells=2, **{parameter: float(default)}).names[parameter]
    assert count == default and isinstance(count, int), (
        f"in the second code cell, write {parameter} = whole_number(...); "
        "or if it is no count, give its default a decimal point"
    )
