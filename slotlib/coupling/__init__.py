"""The mutual admittance of two slots: one file for each method."""
