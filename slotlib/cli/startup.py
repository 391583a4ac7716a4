"""Runs in each kernel of `slotlib reproduce`, after the user's own startup files.

It lets the notebook import the modules beside it, and keeps its pictures under any backend.
"""

import sys
import weakref
from typing import Any

from IPython.core.pylabtools import print_figure
from IPython.display import Image, display


class Pictures:
    """A notebook that picks its own backend keeps it, and we show what that backend would not."""

    def __init__(self, shell: Any) -> None:
        self.seen: weakref.WeakSet[Any] = weakref.WeakSet()
        self.enable_as_asked = shell.enable_matplotlib
        shell.enable_matplotlib = self.enable  # what %matplotlib calls
        shell.events.register("post_execute", self.show_changed)
        shell.events.register("post_run_cell", self.mark_seen)

    def enable(self, gui: str | None = None) -> Any:
        try:
            return self.enable_as_asked(gui)
        except (ImportError, RuntimeError):
            cause = f"%matplotlib {gui} cannot be used here, so the pictures are drawn inline"
            print(f"UserWarning: {cause}", file=sys.stderr)
            return self.enable_as_asked("inline")

    def show_changed(self) -> None:
        for figure in _figures_not_inline():
            if figure in self.seen:
                wanted = figure.stale
            else:  # a widget brings its first picture along
                wanted = not hasattr(figure.canvas, "_repr_mimebundle_")
            if wanted and (png := print_figure(figure, "png")):
                display(Image(png))

    def mark_seen(self, result: object) -> None:
        for figure in _figures_not_inline():
            self.seen.add(figure)
            figure.stale = False


def _figures_not_inline() -> list[Any]:
    if "matplotlib.pyplot" not in sys.modules:
        return []
    import matplotlib
    from matplotlib._pylab_helpers import Gcf  # plt.figure(n) would change the current figure

    if "inline" in matplotlib.get_backend():
        return []
    return [manager.canvas.figure for manager in Gcf.get_all_fig_managers()]


def prepare(shell: Any, module_folders: list[str]) -> None:
    sys.path += module_folders  # last, so that they hide no other module
    if "matplotlib" in sys.modules:  # a startup file may have picked a backend
        shell.enable_matplotlib("inline")
    Pictures(shell)
