"""Many slots: their matrix, ports, radiation, shielding and walls."""
