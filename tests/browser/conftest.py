import re
import sys
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

expect.set_options(timeout=120_000)
NO_GPU = "--disable-gpu"  # with none to be had, Chromium would emulate one, slowly


@pytest.fixture(scope="module")
def make(program, root):
    """The start of a `make` command that uses this environment as it is."""
    ready = [f"--old-file=.venv/.has-{extra}" for extra in ("lab", "site")]
    return [program("make"), "-C", root, *ready, f"BIN={Path(sys.executable).parent}"]


@pytest.fixture(scope="module")
def browser(program):
    """Chromium, which can reach no other machine. Playwright's routes would turn its cache off."""
    path = program("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
    offline = ["--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=[*offline, NO_GPU])


@pytest.fixture
def page(browser):
    """A page that fails its test if it asks for anything from another machine."""
    # Every frame of an animation would be drawn by the processor.
    page = browser.new_page(viewport={"width": 1400, "height": 1000}, reduced_motion="reduce")
    asked = []
    page.set_default_timeout(120_000)
    page.on("request", lambda request: asked.append(request.url))
    yield page
    page.close()
    assert [url for url in asked if re.match(r"https?://(?!127\.0\.0\.1[:/])", url)] == []
