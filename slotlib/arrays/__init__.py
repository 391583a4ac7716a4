"""Many slots: their matrix, ports, radiation and files."""
