"""The site, as a reader meets it in Chromium."""

import base64
import re
import subprocess
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import unquote, urlsplit

import nbformat
import pytest
from following import dead_links
from playwright.sync_api import expect

from slotlib import catalogue


@pytest.fixture(scope="module")
def site(make, tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    built = subprocess.run([*make, "site", f"SITE={folder}"], capture_output=True, text=True)
    assert built.returncode == 0, built.stderr
    return folder


class Cached(SimpleHTTPRequestHandler):
    """So that the browser fetches and compiles MathJax only once."""

    def end_headers(self):
        self.send_header("Cache-Control", "max-age=3600")
        super().end_headers()


@pytest.fixture(scope="module")
def address(site):
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Cached, directory=site)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


def pages(site):
    return [path for path in site.rglob("*.html") if "_static" not in path.parts]


def test_every_link_on_the_site_leads_somewhere(site):
    assert len(pages(site)) > 30
    for path in pages(site):
        for link in map(urlsplit, re.findall(r'(?:href|src)="([^"]+)"', path.read_text("utf-8"))):
            assert link.scheme or (path.parent / unquote(link.path)).exists(), (path, link)


def test_the_api_reference_has_the_names_that_load_later(site):
    reference = (site / "docs/api.html").read_text("utf-8")
    assert 'id="slotlib.read_layout"' in reference and "Read a table of slots" in reference


def test_from_the_disk_an_answer_unfolds_and_search_finds_it(page, site):
    errors = []
    page.on("pageerror", lambda error: errors.append(error))
    page.goto(f"{site.as_uri()}/notebooks/beyond/walls.html")
    page.locator(".search-button-field:visible").click()
    page.locator("dialog input[type=search]").fill("Booker")
    page.keyboard.press("Enter")
    found = page.locator("#search-results li", has_text="Why slots couple").first
    expect(found.locator(".context")).to_contain_text("Booker")
    assert not errors
    found.get_by_role("link").click()
    answer = page.locator("#exercise-1 details p").first
    expect(answer).to_be_hidden()
    page.locator("#exercise-1 summary").click()
    expect(answer).to_be_visible()


# Whatever scrolls sideways, or sticks out of the article.
CLIPPED = """article => {
    const edge = article.getBoundingClientRect().right + 2;
    const scrolls = e => e.scrollWidth > e.clientWidth + 2;
    const boxes = "html, pre, div.math, div.math > *, .cell_output, :has(> table)";
    return [
        ...[...document.querySelectorAll(boxes)].filter(scrolls),
        ...[...article.querySelectorAll("img, td")].filter(
            e => e.getBoundingClientRect().right > edge),
    ].map(e => e.alt || e.innerText.slice(0, 80));
}"""
# Words of code that lie on two lines. Those in `code` spans may break at a hyphen, as prose does.
BROKEN = r"""article => [...article.querySelectorAll("pre, code")].flatMap(block => {
    const walker = document.createTreeWalker(block, NodeFilter.SHOW_TEXT), broken = [];
    while (walker.nextNode()) {
        const text = walker.currentNode, range = document.createRange();
        for (const word of text.data.matchAll(block.tagName == "PRE" ? /[\w-]+/g : /\w+/g)) {
            range.setStart(text, word.index);
            range.setEnd(text, word.index + word[0].length);
            const tops = [...range.getClientRects()].filter(r => r.width).map(r => r.top);
            if (Math.max(...tops) - Math.min(...tops) > 5) broken.push(word[0]);
        }
    }
    return broken;
})"""
TWO_FRAMES = "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))"


def test_every_page_has_its_equations_and_figures_and_nothing_is_clipped(page, site, address):
    """Setting the mathematics is slow, so one visit serves for a phone and for a desk."""
    equations, figures, faults = 0, 0, {}
    widths_to_try = [1400, 400]
    for path in pages(site):
        page.goto(f"{address}/{path.relative_to(site).as_posix()}")
        count = page.locator(".math").count()
        expect(page.locator(".math mjx-container")).to_have_count(count)
        page.locator("article details").evaluate_all("all => all.forEach(d => d.open = true)")
        for width in widths_to_try:
            page.set_viewport_size({"width": width, "height": 900})
            page.evaluate(TWO_FRAMES)
            for article in page.locator("article.bd-article").all():
                if found := article.evaluate(CLIPPED) + article.evaluate(BROKEN):
                    faults[path.stem, width] = found
        widths_to_try.reverse()  # the next page starts at the width that the window now has

        assert page.locator("mjx-merror").count() == 0, path
        widths = page.locator("article img").evaluate_all("all => all.map(i => i.naturalWidth)")
        assert all(widths), path
        assert page.locator("article img:is(:not([alt]), [alt$='.png'])").count() == 0, path
        assert "$" not in "".join(page.locator("article p").all_inner_texts()), path
        equations, figures = equations + count, figures + len(widths)
    assert equations > 200 and figures > 35
    assert not faults


def test_a_wide_table_keeps_its_headings_on_a_phone(page, address):
    page.set_viewport_size({"width": 400, "height": 900})
    page.goto(f"{address}/notebooks/3.2_comparison.html")
    cell = page.locator("details table td").nth(5)
    expect(cell).to_be_hidden()
    page.locator("summary", has_text="Table 3 in full").click()
    page.evaluate(TWO_FRAMES)
    assert cell.evaluate("e => getComputedStyle(e, '::before').content") == '"Complex (dB)"'


def test_the_sidebar_and_the_foot_offer_both_routes(page, address):
    page.goto(f"{address}/notebooks/2_formulation.html")

    def route(caption):
        links = page.locator(f'.bd-docs-nav p.caption:has-text("{caption}") + ul a')
        return [link.rsplit("/")[-1] for link in links.evaluate_all("all => all.map(a => a.href)")]

    paper, student = (
        [link.removesuffix("#").removesuffix(".html") for link in route(caption)]
        for caption in ("The paper", "The student")
    )
    assert paper == list(catalogue.PAPER)
    assert student == [*paper[:2], *catalogue.LESSONS]
    foot = page.locator("article > section > hr ~ p")  # so not in the last exercise's box
    foot.get_by_role("link", name="Living with coupling").click()
    expect(page.locator("article h1")).to_contain_text("Living with coupling")


def test_one_search_box_and_folded_drawings(page, address):
    page.goto(f"{address}/notebooks/1_introduction.html")
    expect(page.locator(".search-button-field:visible")).to_have_count(1)
    expect(page.locator("details.hide pre").last).to_be_hidden()
    expect(page.get_by_text("Show the imports")).to_have_count(1)


@pytest.mark.parametrize("served", [False, True], ids=["from disk", "served"])
def test_a_download_is_saved_and_stands_alone(page, site, address, served, tmp_path):
    largest = max(catalogue.files(), key=lambda path: path.stat().st_size)
    name = largest.relative_to(catalogue.FOLDER).with_suffix(".html").as_posix()
    page.goto(f"{address if served else site.as_uri()}/notebooks/{name}")
    with page.expect_download() as download:
        page.get_by_role("link", name="Download this notebook").click()
    assert download.value.suggested_filename == largest.name
    download.value.save_as(saved := tmp_path / largest.name)
    ours, theirs = (
        [cell for cell in nbformat.read(path, 4).cells if cell.cell_type == "code"]
        for path in (largest, saved)
    )
    assert theirs == ours and not dead_links(saved)


def test_every_lesson_offers_a_download_with_no_dead_link(site, tmp_path):
    for path in (site / "notebooks").rglob("*.html"):
        (content,) = re.findall(r'href="data:[^,]*,([^"]*)" download', path.read_text("utf-8"))
        (saved := tmp_path / "alone.ipynb").write_bytes(base64.b64decode(content))
        assert not dead_links(saved), path


def test_on_paper_an_answer_shows_only_if_it_was_opened(page, site):
    page.goto(f"{site.as_uri()}/notebooks/1_introduction.html")
    page.locator("#exercise-1 summary").click()
    page.emulate_media(media="print")
    expect(page.locator("#exercise-1 details p").first).to_be_visible()
    expect(page.locator("#exercise-2 details p").first).to_be_hidden()
    expect(page.locator("article .cell_output img").first).to_be_visible()
    for control in ".bd-docs-nav", "p.download", "details.hide":
        expect(page.locator(control).first).to_be_hidden()
