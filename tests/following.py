"""Follows a notebook's links as nbconvert renders them, with none of slotlib's code."""

from html.parser import HTMLParser
from urllib.parse import unquote, urlsplit

import nbformat
from nbconvert.filters.markdown_mistune import markdown2html_mistune


class Page(HTMLParser):
    """The addresses, anchors and text that some Markdown renders to."""

    def __init__(self, markdown):
        super().__init__()
        self.addresses, self.anchors, self.tags, self.text = [], set(), set(), ""
        # nbconvert would look for an attachment itself.
        self.feed(markdown2html_mistune(markdown.replace("attachment:", "attached:")))

    def handle_starttag(self, tag, attributes):
        found = dict(attributes)
        self.tags.add(tag)
        self.anchors |= {unquote(found[key]) for key in ("id", "name") if key in found}
        if found.get("class") != "anchor-link":
            self.addresses += [found[key] for key in ("href", "src") if key in found]

    def handle_data(self, text):
        self.text += text


def addresses(path):
    return [address for _, page in _pages(path) for address in page.addresses]


def dead_links(path):
    pages = _pages(path)
    anchors = {anchor for _, page in pages for anchor in page.anchors}

    def opens(link, cell):
        if link.scheme == "attached":
            return link.path in cell.get("attachments", {})
        if link.path and not link.scheme:
            return (path.parent / unquote(link.path)).exists()
        return bool(link.scheme) or unquote(link.fragment) in anchors

    return [a for cell, page in pages for a in page.addresses if not opens(urlsplit(a), cell)]


def _pages(path):
    pages = []
    for cell in nbformat.read(path, 4).cells:
        if cell.cell_type == "markdown":
            pages.append((cell, Page(cell.source)))
        for output in cell.get("outputs", ()):
            pages.append((cell, Page(output.get("data", {}).get("text/markdown", ""))))
    return pages
