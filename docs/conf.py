"""Sphinx settings. The source folder is the repository, so links work there and on the site."""

import base64
import json
import re
import shutil
from pathlib import Path

from slotlib import catalogue
from slotlib.cli.notebooks import hand_out

project = html_title = "slotlib"
root_doc = "README"
NOTEBOOKS = {
    path.stem: f"notebooks/{path.relative_to(catalogue.FOLDER).with_suffix('').as_posix()}"
    for path in (catalogue.paper() | catalogue.beyond()).values()
}
include_patterns = ["README.md", "docs/*.md", "figures/claims.md"]
include_patterns += [f"{page}.ipynb" for page in NOTEBOOKS.values()]
exclude_patterns = [".*", "build", "site"]  # or Sphinx would look through all of .venv, twice
extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.napoleon", "sphinx-mathjax-offline"]

myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
nb_execution_mode = "off"  # the stored outputs, which nbval checks
nb_render_markdown_format = "myst"
nb_code_prompt_show, nb_code_prompt_hide = "Show the code behind this", "Hide the code"
autodoc_typehints = "none"
autodoc_member_order = "bysource"

html_theme = "sphinx_book_theme"
html_theme_options = {
    "use_download_button": False,
    "footer_content_items": [],
    "navbar_persistent": [],  # the sidebar has the search box
    "show_prev_next": False,  # it knows one order, and a notebook's foot has both routes
}
html_css_files, html_js_files = ["site.css"], ["site.js"]
html_static_path = html_css_files + html_js_files
html_show_copyright = False
html_sourcelink_suffix = ""
PAGE_TEXTS = "page_texts.js"
page_texts = {}


def add_navigation(app, name, source):
    """The README is the front page. Its navigation is added here, where GitHub cannot show it."""
    if name != root_doc:
        return
    paper = [NOTEBOOKS[name] for name in catalogue.PAPER]
    student = [NOTEBOOKS[catalogue.find(name).stem] for name in catalogue.STUDENT_ROUTE]
    topics = [NOTEBOOKS[name] for name in catalogue.TOPICS]
    manual = "running layouts arrays waveguides conventions teaching"
    behind = "checks misprints references method waveguide-model performance code api"
    parts = {
        "The paper's route": paper,
        "The student's route": student,
        "Further topics": topics,
        "Manual": [f"docs/{page}" for page in manual.split()],
        "Background": ["figures/claims", *(f"docs/{page}" for page in behind.split())],
    }
    for caption, names in parts.items():
        listed = "\n".join(names)
        source[0] += f"\n```{{toctree}}\n:hidden:\n:caption: {caption}\n\n{listed}\n```\n"


def name_folded_imports(app, doctree):
    for cell in doctree.findall(lambda node: node.tagname == "container"):
        if "prompt_show" in cell and cell.astext().startswith("# Imports"):
            cell["prompt_show"], cell["prompt_hide"] = "Show the imports", "Hide the imports"


def lift_the_foot(app, doctree):
    """A notebook's foot follows its last exercise, and would be drawn inside that one's box."""
    rules = list(doctree.findall(lambda node: node.tagname == "transition"))
    if rules and app.env.docname in NOTEBOOKS.values():
        section = rules[-1].parent
        start = section.index(rules[-1])
        foot = section[start:]
        del section[start:]
        doctree.next_node(lambda node: node.tagname == "section").extend(foot)


def keep_text(app, name, template, context, doctree):
    """A search shows a few lines of each page that it finds. From disk it cannot fetch them."""
    if name == "search":
        app.add_js_file(PAGE_TEXTS)
    elif doctree:
        body = re.sub(r'<a class="headerlink".*?</a>', "", context["body"])
        page_texts[f"{name}.html"] = re.sub(r"<(?!/?section\b)[^>]*>", "", body)


def write_texts(app, error):
    if not error:
        script = f"const PAGE_TEXTS = {json.dumps(page_texts)};\n"
        Path(app.outdir, "_static", PAGE_TEXTS).write_text(script, "utf-8")


def offer_download(app, name, template, context, doctree):
    """The link holds the notebook itself, since from disk a browser only shows a linked file."""
    if name not in NOTEBOOKS.values():
        return
    source = Path(app.srcdir, f"{name}.ipynb")
    content = base64.b64encode(hand_out(source, alone=True)).decode()
    address = f"data:application/x-ipynb+json;base64,{content}"
    link = f'<a href="{address}" download="{source.name}">Download this notebook</a>'
    heading_and_link = f'</h1><p class="download">{link}</p>'
    context["body"] = context["body"].replace("</h1>", heading_and_link, 1)


def add_index(app, error):
    if not error:
        shutil.copy(Path(app.outdir, "README.html"), Path(app.outdir, "index.html"))


def keep_scratch_in_build(app):
    """myst-nb would put its working copies beside the site, in the repository's top level."""
    folder = Path(app.doctreedir).parent / "jupyter_execute"
    app.env.mystnb_config = app.env.mystnb_config.copy(output_folder=str(folder))


def setup(app):
    app.connect("builder-inited", keep_scratch_in_build, priority=900)
    app.connect("source-read", add_navigation)
    app.connect("doctree-read", name_folded_imports)
    app.connect("doctree-read", lift_the_foot)
    app.connect("html-page-context", keep_text)
    app.connect("html-page-context", offer_download)
    app.connect("build-finished", write_texts)
    app.connect("build-finished", add_index)
