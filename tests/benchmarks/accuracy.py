"""The tolerance of "gauss" on more pairs than the tests take. docs/method.md keeps the results."""

import independent
import numpy as np
from pairs import as_pair

from slotlib import mutual_admittance
from slotlib.study import Table

if __name__ == "__main__":
    close = independent.seeded_pairs(2000, (0.001, 0.3), seed=11)
    rows = np.vstack([close, independent.seeded_pairs(20_000, (0.3, 1000), seed=12)])
    exact, scale = independent.with_scale(rows)
    table = []
    for rtol in 1e-2, 1e-4, 1e-6, 1e-8, 1e-10:
        share = abs(mutual_admittance(as_pair(rows), rtol=rtol) - exact) / scale / rtol
        table.append([f"{rtol:.0e}", share[: len(close)].max(), share[len(close) :].max()])
    header = ["rtol", "Worst error / rtol, gaps 0.001λ to 0.3λ", "Gaps 0.3λ to 1,000λ"]
    print(Table(header, table, decimals=3))
