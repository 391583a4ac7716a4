"""Sphinx settings. The source folder is the repository, so links work there and on the site."""

import shutil
from pathlib import Path

from slotlib import catalogue

project = html_title = "slotlib"
root_doc = "README"
NOTEBOOKS = {
    path.stem: f"notebooks/{path.relative_to(catalogue.FOLDER).with_suffix('').as_posix()}"
    for path in (catalogue.paper() | catalogue.beyond()).values()
}
include_patterns = ["README.md", "docs/*.md", "figures/claims.md"]
include_patterns += [f"{page}.ipynb" for page in NOTEBOOKS.values()]
extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.napoleon", "sphinx-mathjax-offline"]

myst_enable_extensions = ["dollarmath"]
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
}
html_static_path = html_css_files = ["site.css"]
html_show_copyright, html_sourcelink_suffix = False, ""


def add_navigation(app, name, source):
    """The README is the front page. Its navigation is added here, where GitHub cannot show it."""
    if name != root_doc:
        return
    pages = [NOTEBOOKS[name] for name in catalogue.BEYOND]
    further = catalogue.BEYOND.index("explorers")
    manual = "running layouts arrays waveguides conventions teaching"
    behind = "checks misprints references method waveguide-model performance code api"
    parts = {
        "First, the paper": [NOTEBOOKS[name] for name in catalogue.PAPER],
        "Then, to an antenna": pages[:further],
        "Further topics": pages[further:],
        "Manual": [f"docs/{page}" for page in manual.split()],
        "Background": ["figures/claims", *(f"docs/{page}" for page in behind.split())],
    }
    for caption, names in parts.items():
        listed = "\n".join(names)
        source[0] += f"\n```{{toctree}}\n:hidden:\n:caption: {caption}\n\n{listed}\n```\n"


def offer_download(app, name, template, context, doctree):
    if name in NOTEBOOKS.values():
        address = context["pathto"](f"_sources/{name}.ipynb", 1)
        link = f'<p class="download"><a href="{address}" download>Download this notebook</a></p>'
        context["body"] = context["body"].replace("</h1>", f"</h1>{link}", 1)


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
    app.connect("html-page-context", offer_download)
    app.connect("build-finished", add_index)
