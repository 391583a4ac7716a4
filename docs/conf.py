"""Sphinx settings. The source folder is the repository, so links work there and on the site."""

import shutil
from pathlib import Path

from slotlib import catalogue

project = html_title = "slotlib"
root_doc = "README"
include_patterns = ["README.md", "docs/*.md", "figures/claims.md", "notebooks/**.ipynb"]
exclude_patterns = ["**/.ipynb_checkpoints", "**/*.executed.ipynb"]
extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.napoleon", "sphinx-mathjax-offline"]

myst_enable_extensions = ["dollarmath"]
nb_execution_mode = "off"  # the stored outputs, which nbval checks
nb_render_markdown_format = "myst"
autodoc_typehints = "none"
autodoc_member_order = "bysource"

html_theme = "sphinx_book_theme"
html_theme_options = {"use_download_button": False, "footer_content_items": []}
html_static_path = html_css_files = ["site.css"]
html_copy_source = html_show_copyright = False


def add_navigation(app, name, source):
    """The README is the front page. Its navigation is added here, where GitHub cannot show it."""
    if name != root_doc:
        return
    pages = "running conventions misprints arrays layouts method performance teaching code api"
    beyond = sorted(catalogue.beyond(), key=lambda name: source[0].index(f"beyond/{name}."))
    parts = {
        "The paper": [f"notebooks/{path.stem}" for path in catalogue.paper().values()],
        "Beyond the paper": [f"notebooks/beyond/{name}" for name in beyond],
        "Manual": ["figures/claims", *(f"docs/{page}" for page in pages.split())],
    }
    for caption, names in parts.items():
        listed = "\n".join(names)
        source[0] += f"\n```{{toctree}}\n:hidden:\n:caption: {caption}\n\n{listed}\n```\n"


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
    app.connect("build-finished", add_index)
