"""A parameter's value that once gave a right result still runs, however odd it is.

odd_values/ has a file for each notebook. A case holds its `values`, and what a release `gave` for
the expression `result`. That release is 27d211c, or for a later notebook the first to have it. To
save time, the notebook runs only `until` it has set that variable.
"""

import json
from pathlib import Path

import numpy as np
import pytest
import running

CASES = [
    pytest.param(path.stem, case, id=f"{path.stem}-{case['values']}")
    for path in sorted(Path(__file__).with_name("odd_values").glob("*.json"))
    for case in json.loads(path.read_text("utf-8"))
]


@pytest.mark.filterwarnings("ignore::UserWarning")  # an odd value may well earn a warning
@pytest.mark.parametrize("notebook, case", CASES)
def test_an_odd_value_gives_what_it_gave(notebook, case):
    names = running.run(notebook, until=case["until"], **case["values"]).names
    gave = np.array([complex(number) for number in case["gave"]])
    assert np.asarray(eval(case["result"], names)).ravel() == pytest.approx(gave, rel=1e-5, abs=0)
