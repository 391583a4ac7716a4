"""JupyterLab, as `make lab` starts it and a reader meets it in Chromium."""

import os
import re
import shutil
import signal
import socket
import subprocess
import time

import nbformat
import pytest
from playwright.sync_api import expect

from slotlib import catalogue

OPTIONS = (
    "--no-browser --LabApp.news_url=None --LabApp.extension_manager=readonly "
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"
)
NOTEBOOK = ".jp-NotebookPanel"


@pytest.fixture
def course(tmp_path):
    """The folder that JupyterLab serves."""
    (folder := tmp_path / "my course").mkdir()
    return folder


@pytest.fixture
def make_lab(make, course, tmp_path):
    """Starts JupyterLab, and gives the address, token included, that it would open."""
    homes = {f"JUPYTER_{name}_DIR": str(tmp_path / name) for name in ("CONFIG", "DATA", "RUNTIME")}
    servers = []

    def start():
        with socket.create_server(("127.0.0.1", 0)) as free:
            port = free.getsockname()[1]
        line = [*make, "lab", f"LAB_DIR={course}", f"LAB_ARGS={OPTIONS} --port={port}"]
        servers.append(subprocess.Popen(line, env=os.environ | homes, start_new_session=True))
        while servers[0].poll() is None:
            time.sleep(0.1)
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", port)) == 0:
                    opener = next(tmp_path.glob("RUNTIME/jpserver-*-open.html")).read_text("utf-8")
                    return re.search(r'href="(http://127\.0\.0\.1:.*?)"', opener)[1]
        pytest.fail("JupyterLab did not start")

    yield start
    for server in servers:
        if server.poll() is None:
            os.killpg(server.pid, signal.SIGTERM)
            server.wait()


def test_a_checkout_opens_folded_at_section_1_and_its_terminal_finds_slotlib(
    page, make_lab, root, course
):
    for name in "notebooks", "docs":
        shutil.copytree(root / name, course / name)
    notebook = nbformat.read(copy := course / "notebooks/1_introduction.ipynb", 4)
    notebook.cells.append(nbformat.v4.new_markdown_cell("[A page](../docs/references.md)"))
    nbformat.write(notebook, copy)
    page.set_viewport_size({"width": 1400, "height": 8000})  # it draws only the cells in view
    page.goto(make_lab())
    expect(page.locator(f"{NOTEBOOK} h1")).to_contain_text("Why slots couple")
    expect(page.locator(".jp-Launcher")).to_be_hidden()

    stored = [cell for cell in notebook.cells if cell.cell_type == "code"]
    folded = ["hide-input" in cell.metadata.get("tags", ()) for cell in stored]
    assert not folded[0] and folded.count(False) > 2 and folded.count(True) > 2
    for n, cell in enumerate(stored):
        shown = page.locator(f"{NOTEBOOK} .jp-CodeCell").nth(n)
        expect(shown.locator(".jp-InputPlaceholder" if folded[n] else ".cm-editor")).to_be_visible()
        expect(shown.locator(".jp-InputArea .cm-editor")).to_be_visible(visible=not folded[n])
        expect(shown).to_contain_text(cell.source.splitlines()[0])

    page.get_by_role("link", name="A page", exact=True).click()
    expect(page.locator(".jp-MarkdownViewer h1")).to_contain_text("References")

    # The same server serves for the terminal, since another would take long to start.
    page.set_viewport_size({"width": 1400, "height": 1000})
    page.get_by_role("button", name="New Launcher").first.click()
    page.locator(".jp-LauncherCard", has_text="Terminal").click()
    page.locator(".xterm-helper-textarea").press_sequentially("slotlib --version > version.txt\n")
    for _ in range(600):
        if any("slotlib" in path.read_text() for path in course.rglob("version.txt")):
            return
        time.sleep(0.1)
    pytest.fail("the terminal does not find slotlib")


def test_copies_open_at_section_1_and_a_slider_changes_the_picture(page, make_lab, course):
    for name in "1", "explorers":
        shutil.copy(catalogue.find(name), course)
    address = make_lab()
    assert page.request.get(address.split("/lab")[0] + "/api/contents").status == 403
    page.goto(address)
    expect(page.locator(f"{NOTEBOOK} h1")).to_contain_text("Why slots couple")
    page.locator(".jp-DirListing-item", has_text="explorers").dblclick()
    expect(page.locator(".jp-mod-current .lm-TabBar-tabLabel")).to_have_text("explorers.ipynb")
    expect(page.get_by_text(re.compile(r"Python 3.*\| Idle"))).to_be_visible()
    page.get_by_role("menuitem", name="Run", exact=True).click()
    page.locator(".lm-Menu").get_by_text("Run All Cells", exact=True).click()
    expect(page.locator("img.widget-image")).to_have_count(3)

    picture = page.locator("img.widget-image").first
    content = "async image => new Uint8Array(await (await fetch(image.src)).arrayBuffer()).join()"
    address, before = picture.get_attribute("src"), picture.evaluate(content)
    slider = page.locator(".widget-slider", has_text="separation").first
    slider.locator(".noUi-handle").press("ArrowRight")
    expect(picture).not_to_have_attribute("src", address)
    assert picture.evaluate(content) != before

    slider.locator(".noUi-handle").press("Home")
    page.locator(".widget-slider", has_text="tilt").first.locator(".noUi-handle").press("End")
    expect(page.get_by_text("No result: the slots touch or cross")).to_be_visible()
