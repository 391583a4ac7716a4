"""Packs the notebooks that the catalogue names, and nothing else that lies beside them."""

import runpy
from pathlib import Path

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class PackNotebooks(BuildHookInterface):
    def initialize(self, version, build_data):
        inside = "slotlib/" if self.target_name == "wheel" else ""
        catalogue = runpy.run_path(str(Path(self.root, "slotlib", "catalogue.py")))
        for path in catalogue["files"]() if version != "editable" else ():
            build_data["force_include"][str(path)] = inside + path.relative_to(self.root).as_posix()
