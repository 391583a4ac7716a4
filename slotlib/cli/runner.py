"""Running notebooks through papermill, side by side."""

import logging
import os
import re
import subprocess
import tempfile
import threading
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path
from typing import Any

import nbformat
import papermill
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from tqdm import tqdm

from .. import __version__, catalogue, parameters
from ..output.safely import result_folder
from ..parameters.declared import TAG, tagged
from ..support import checks
from ..support.threads import cores
from . import executed, inputs, links, open_files

CELL_TIMEOUT = 1800  # seconds
LONGEST_SOCKET = 100  # bytes in its path, on Linux and macOS alike
INLINE = "module://matplotlib_inline.backend_inline"
STARTUP = Path(__file__).with_name("startup.py")
PAPER_FILES = {
    "1": "fig1.png fig1.pdf",
    "3.1.1": "fig2.png fig2.pdf fig2.csv",
    "3.1.2": "fig3.png fig3.pdf fig3.csv fig4.png fig4.pdf fig4.csv fig5.png fig5.pdf fig5.csv "
    "table1.csv table1.md",
    "3.1.3": "fig6.png fig6.pdf fig6.csv table2.csv table2.md",
    "3.2": "table3.csv table3.md",
    "4": "claims.md",
}


def reproduce(paths: Sequence[Path], out: Path, given: dict[str, str], keep: bool) -> list[str]:
    """Run the notebooks. Only if all succeed, move what they wrote into `out` and name it."""
    values = checked_parameters(paths, given)
    for path in paths:
        notebook = _read(path)
        _warn_without_output(path, notebook)
        values[path] = inputs.files_beside(notebook, path.parent) | values[path]
    with result_folder(out, expected_files(paths, keep)) as staging:
        for path, notebook in execute(values, staging).items():
            _pass_on_warnings(path, notebook)
            if keep:
                _make_stand_alone(notebook, path.parent, out, staging)
                nbformat.write(notebook, staging / _executed_name(path))
        return sorted(file.name for file in staging.iterdir())


def _make_stand_alone(notebook: Any, home: Path, out: Path, staging: Path) -> None:
    """Fit a notebook from the folder `home` for `out`, where the files in `staging` go too."""

    def opens(link: str) -> bool:
        stays_inside = not os.path.isabs(link) and os.pardir not in Path(link).parts
        return stays_inside and (os.path.exists(staging / link) or os.path.exists(out / link))

    links.detach(notebook, home, opens)
    inputs.point_from(out, notebook, home, staging)
    executed.note_variant(notebook)
    executed.set_record(notebook, version=__version__)


def expected_files(paths: Sequence[Path], keep: bool) -> list[str]:
    """Those of the notebooks' files whose names are known before they run."""
    names = [_executed_name(path) for path in paths] if keep else []
    if len(set(names)) < len(names):
        twice = max(names, key=names.count)
        raise ValueError(f"two notebooks would both write {twice}; run each with its own --out")
    for section, files in PAPER_FILES.items():
        if catalogue.paper()[section] in paths:
            names += files.split()
    return names


def _executed_name(path: Path) -> str:
    """A name of its own, so that it never replaces a notebook's source. A rerun keeps it."""
    return f"{path.stem.removesuffix('.executed')}.executed.ipynb"


def _pass_on_warnings(path: Path, notebook: Any) -> None:
    for cell in notebook.cells:
        for output in cell.get("outputs", ()):
            if output.get("name") == "stderr":
                for message in re.findall(r"UserWarning: (.*)", output.text):
                    checks.warn(f"{path.stem}: {message}")


def _warn_without_output(path: Path, notebook: Any) -> None:
    """Such a notebook runs, but saves no figure into the folder."""
    code = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "code")
    if not tagged(notebook, TAG):
        checks.warn(_untagged(path))
    elif parameters.OUTPUT in code and parameters.OUTPUT not in parameters.defaults(notebook):
        checks.warn(
            f"{path.name} is not told where to save its files; set {parameters.OUTPUT} in its "
            f"cell tagged `{TAG}`"
        )


def _untagged(path: Path) -> str:
    return (
        f"{path.name} has no cell tagged `{TAG}`, so it takes no -p and is not told where to save "
        "its files; give that tag to the cell of its defaults, in JupyterLab's Property Inspector"
    )


def checked_parameters(paths: Sequence[Path], given: dict[str, str]) -> dict[Path, dict[str, Any]]:
    """For each notebook, those of the given parameters that it has."""
    notebooks = {path: _read(path) for path in paths}
    known = {path: _defaults(path, notebook) for path, notebook in notebooks.items()}
    valid = sorted({name for names in known.values() for name in names} - {parameters.OUTPUT})
    unknown = [name for name in given if name not in valid]
    if unknown:
        untagged = [path for path in paths if not tagged(notebooks[path], TAG)]
        if unknown[0] == parameters.OUTPUT:
            mend = "name the folder with --out"
        elif untagged:
            mend = _untagged(untagged[0])
        else:
            mend = f"the parameters are: {', '.join(valid) or 'none'}"
        raise ValueError(f"there is no parameter {unknown[0]!r}; {mend}")

    values: dict[Path, dict[str, Any]] = {path: {} for path in paths}
    for path, defaults in known.items():
        ours = path in catalogue.files()
        for name, text in given.items():
            if name in defaults:
                values[path][name] = parameters.convert(name, text, defaults[name], strict=ours)
    return values


def _read(path: Path) -> Any:
    try:
        return nbformat.v4.upgrade(nbformat.read(path, 4))  # upgraded, so that cells have ids
    except (ValueError, AttributeError, nbformat.ValidationError):
        raise ValueError(f"{path.name} is not a notebook; save it again from Jupyter") from None


def _defaults(path: Path, notebook: Any) -> dict[str, Any]:
    try:
        return parameters.defaults(notebook)
    except SyntaxError as error:
        cause = f"line {error.lineno} of its parameters cell is not Python ({error.msg})"
        raise ValueError(f"{path.name}: {cause}; mend it") from None


def execute(jobs: dict[Path, dict[str, Any]], output: Path | None = None) -> dict[Path, Any]:
    """The executed notebooks, without timestamps, paths or widget state."""
    kernels: list[AsyncKernelManager] = []
    stopped = threading.Event()

    class OwnKernel(AsyncKernelManager):
        """This very Python, whatever the user has registered as python3."""

        def __init__(self, **options: Any) -> None:
            super().__init__(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]), **options)
            self.connection_file = str(Path(tempfile.mkdtemp(dir=sockets)) / "k.json")
            # Sockets in a folder open no ports, but only a short path can name one.
            if os.name == "posix" and len(os.fsencode(self.connection_file)) <= LONGEST_SOCKET:
                self.transport, self.ip = "ipc", self.connection_file.removesuffix(".json")

        async def start_kernel(self, **options: Any) -> None:  # type: ignore[override]
            if stopped.is_set():
                raise ValueError("stopped")
            # With the user's own backend, the notebook would be left without its figures.
            options |= {"env": os.environ | {"MPLBACKEND": INLINE}, "stderr": subprocess.DEVNULL}
            await super().start_kernel(**options)
            kernels.append(self)

    for name in "papermill", "traitlets":
        logging.getLogger(name).setLevel(logging.CRITICAL)
    at_once = open_files.room_for(min(cores(), len(jobs)))
    with tempfile.TemporaryDirectory() as sockets, ThreadPoolExecutor(at_once) as pool:
        # Later sections take longer, so they start first.
        runs = {pool.submit(_run, p, jobs[p], output, OwnKernel): p for p in reversed(jobs)}
        try:
            with tqdm(total=len(runs), desc="Notebooks", unit="notebook") as bar:
                for run in as_completed(runs):
                    run.result()
                    bar.set_postfix_str(f"{runs[run].stem} done", refresh=False)
                    bar.update()
        finally:
            stopped.set()
            pool.shutdown(wait=False, cancel_futures=True)
            while not all(run.done() for run in runs):
                for kernel in kernels:
                    if process := getattr(kernel.provisioner, "process", None):
                        process.kill()
                time.sleep(0.1)
    return {path: run.result() for run, path in runs.items()}


def _run(path: Path, values: dict[str, Any], output: Path | None, kernel: type) -> Any:
    notebook = _read(path)  # papermill would take braces in a path for fields
    executed.set_values(notebook, values)
    sources = {cell.id: cell.source for cell in notebook.cells}
    if output is not None and parameters.OUTPUT in parameters.defaults(notebook):
        executed.set_values(notebook, {parameters.OUTPUT: str(output)})
    done = _through_papermill(path, notebook, kernel)
    # The output folder was for this run only, so it leaves no line and no cell behind.
    done.cells = [cell for cell in done.cells if cell.id in sources]
    for cell in done.cells:
        cell.source = sources[cell.id]
    if output is not None and executed.loses_widgets(done):
        checks.warn(f"{path.stem}: widgets are not stored; to see them, choose Run All in Jupyter")
    executed.tidy(done)
    return done


def _through_papermill(path: Path, notebook: Any, kernel: type) -> Any:
    startup = _startup_code(inputs.module_folders(notebook, path.parent))
    try:
        done = papermill.execute_notebook(
            notebook,
            None,
            kernel_name="python3",
            language="python",
            kernel_manager_class=kernel,
            extra_arguments=[f"--IPKernelApp.code_to_run={startup}"],
            progress_bar=False,
            execution_timeout=CELL_TIMEOUT,
        )
    except papermill.PapermillExecutionError as error:
        cause = f"{error.ename}: {' '.join(str(error.evalue).split())[:400]}"
        if error.ename == "FileNotFoundError":
            cause += f"; it ran in {Path.cwd()}, so start slotlib where its paths start"
        number = _number_in_file(path, notebook, error.exec_count)
        raise ValueError(f"{path.name} failed in cell {number}: {cause}") from None
    except (RuntimeError, TimeoutError) as error:
        raise ValueError(f"{path.name} stopped: {str(error).splitlines()[0]}") from None
    for cell in done.cells:  # papermill stops at sys.exit(), and takes that for a success
        if any(output.get("ename") == "SystemExit" for output in cell.get("outputs", ())):
            number = _number_in_file(path, notebook, cell.execution_count)
            raise ValueError(f"{path.name} called sys.exit() in cell {number}; remove that call")
    return done


def _number_in_file(path: Path, notebook: Any, count: int) -> int:
    """The number that Run All gives this cell in the file, which may lack our cell of values."""
    if tagged(_read(path), executed.INJECTED):
        return count
    ran = [cell for cell in notebook.cells if cell.cell_type == "code" and cell.source.strip()]
    return sum(executed.INJECTED not in cell.metadata.get("tags", ()) for cell in ran[:count])


def _startup_code(module_folders: list[Path]) -> str:
    """A call of startup.py by its path, since an import would load every tool in the kernel."""
    prepare = f"__import__('runpy').run_path({str(STARTUP)!a})['prepare']"
    code = f"{prepare}(get_ipython(), {list(map(str, module_folders))!a})"
    return code.replace("{", r"\x7b")  # Jupyter fills in braces in a kernel's arguments
