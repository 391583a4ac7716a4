"""Draws the README's picture, docs/coupling.png."""

from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

import slotlib
from slotlib import plotting
from slotlib.fields import sinusoid_field

plotting.use_style()
slots = slotlib.SlotArray(
    x=[0, 0.7, 2.1, 0], y=[0, 0, 0, 0.8], length=0.47, width=0.02, angle_deg=90
)
y = slotlib.admittance_matrix(slots)
v = abs(slotlib.slot_voltages(y, [1, 0, 0, 0], source_admittance=y[0, 0].conj()))

across, along = np.meshgrid(np.linspace(-1.7, 2.9, 460), np.linspace(-0.8, 1.25, 206))
wave = sinusoid_field(0.235, across, along, 0, 1).real
fig, ax = plt.subplots(figsize=(7, 3.5))
ax.pcolormesh(across, along, np.tanh(wave / 8e-4), cmap="RdBu", vmin=-1.7, vmax=1.7)
ax.vlines(slots.x, slots.y - 0.235, slots.y + 0.235, color="k", linewidth=6)
box = {"facecolor": "white", "edgecolor": "0.5", "boxstyle": "round"}
ax.text(-0.14, 0, "this slot\nis driven", ha="right", va="center", size=12, bbox=box)
ax.text(0.14, 0.8, f"picks up {v[3] / v[0]:.0%}", va="center", size=12, bbox=box)
for i in 1, 2:
    ax.text(slots.x[i], -0.5, f"picks up {v[i] / v[0]:.0%}", ha="center", size=12, bbox=box)
ax.set_title("Slots in a metal sheet: drive one, and its wave reaches the others", size=13)
ax.set_aspect(1)
ax.set_axis_off()
fig.savefig(Path(__file__).parents[1] / "docs/coupling.png", dpi=110, metadata={"Software": None})
