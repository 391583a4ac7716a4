"""Runs one model in openEMS. `tools/fullwave.py` calls this under the Python that has openEMS.

Usage: openems_solver.py FOLDER, which holds model.json and receives the probes' voltages.
"""

import json
import sys
from pathlib import Path

float, int, complex = float, int, complex  # openEMS 0.0.35 still uses these names

from CSXCAD import ContinuousStructure  # noqa: E402
from openEMS import openEMS  # noqa: E402

folder = Path(sys.argv[1])
model = json.loads((folder / "model.json").read_text())

solver, structure = openEMS(NrTS=model["steps"], EndCriteria=1e-20), ContinuousStructure()
solver.SetCSX(structure)
solver.SetTimeStep(model["time_step"])
solver.SetGaussExcite(*model["pulse"])
solver.SetBoundaryCond(model["boundaries"])
structure.GetGrid().SetDeltaUnit(1e-3)
for axis, lines in zip("xyz", model["lines"], strict=True):
    structure.GetGrid().SetLines(axis, lines)

metal = structure.AddMetal("metal")
for box in model["metal"]:
    metal.AddBox(*box, priority=2)
filling = structure.AddMaterial("filling", epsilon=model["permittivity"])
for box in model["filling"]:
    filling.AddBox(*box, priority=1)

source = structure.AddExcitation("source", exc_type=0, exc_val=[0, 0, 1])
source.SetWeightFunction(["0", "0", model["source_shape"]])
source.AddBox(*model["source"])
for i, line in enumerate(model["probes"]):
    structure.AddProbe(f"probe{i}", p_type=0).AddBox(*line)

solver.Run(str(folder), verbose=0, numThreads=model["threads"])
