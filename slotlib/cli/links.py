"""The links of a notebook that leaves its folder: each still opens, or becomes plain text."""

import base64
import mimetypes
import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote

# Code, formulas and escaped characters may look like links, so they are matched first.
MARKDOWN = re.compile(
    r"""
      ^[ ]* (?P<fence> `{3,} | ~{3,} ) [^`\n]* \n (?s:.*?) (?: ^[ ]* (?P=fence) | \Z )
    | (?: \A | (?<=\n\n) ) (?: (?: [ ]{4} | \t ) .* \n? )+
    | (?P<ticks> `+ ) (?: . | \n(?!\n) )+? (?<!`) (?P=ticks) (?!`)
    | (?P<dollars> \$\$? ) (?: [^$\n] | \n(?!\n) )+ (?P=dollars)
    | \\.
    | (?P<bang> !? ) \[ (?P<label> (?: [^][] | \[ [^][]* \] )* ) \]
      \( \s* (?P<inline> <[^>\n]*> | (?: [^\s()] | \( [^\s()]* \) )+ )
      (?P<title> \s+ (?: "[^"]*" | '[^']*' ) )? \s* \)
    | ^[ ]{0,3} \[ (?!\^) [^][]+ \]: [ ]* (?P<defined> <[^>\n]*> | \S+ ) (?= [ ]* (?: $ | ["'(] ) )
    | <a \s (?: [^>]*? \s )? href= ["'] (?P<href> [^"']* ) ["'] [^>]* > (?P<inside> (?s:.*?) ) </a>
    | <img \s (?: [^>]*? \s )? src= ["'] (?P<src> [^"']* ) ["'] [^>]* >
    """,
    re.MULTILINE | re.VERBOSE,
)
NOT_A_FILE = re.compile(r"[a-zA-Z][\w+.-]+:|//")  # such as https: and attachment:


def detach(notebook: Any, home: Path, opens: Callable[[str], bool] = lambda path: False) -> None:
    """Mend, in place, the links that were written for the folder `home`.

    `opens` tells which relative paths will still lead to a file. Other pictures move into the
    notebook, and other links become text.
    """
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            pictures = cell.get("attachments", {})
            cell.source = _Mender(notebook, home, opens, pictures).mended(cell.source)
            if pictures:
                cell.attachments = pictures
        for output in cell.get("outputs", ()):
            if text := output.get("data", {}).get("text/markdown"):
                output.data["text/markdown"] = _Mender(notebook, home, opens, None).mended(text)


def as_code(text: str) -> str:
    """Markdown that shows one line of text just as it is."""
    ticks = "`" * (1 + max(map(len, re.findall("`+", text)), default=0))
    return f"{ticks} {text} {ticks}" if "`" in text else f"`{text}`"


@dataclass
class _Mender:
    notebook: Any
    home: Path
    opens: Callable[[str], bool]
    attachments: dict[str, Any] | None  # an output can have none

    def mended(self, text: str) -> str:
        return MARKDOWN.sub(self._replacement, text)

    def _replacement(self, found: re.Match[str]) -> str:
        kind = next((k for k in ("inline", "defined", "href", "src") if found[k]), None)
        if kind is None:
            return found[0]
        old = found[kind]
        new = self._address(old, is_picture=kind == "src" or bool(found["bang"]))
        if new is not None:
            before = found.string[found.start() : found.start(kind)]
            after = found.string[found.end(kind) : found.end()]
            # The label of a link may itself be a picture.
            if found["label"]:
                before = before.replace(found["label"], self.mended(found["label"]), 1)
            if found["inside"]:
                after = after.replace(found["inside"], self.mended(found["inside"]), 1)
            return before + new + after
        if kind == "defined":
            return found[0].replace("[", "\\[", 1)
        return _plain(self.mended(found["label"] or found["inside"] or ""), old)

    def _address(self, address: str, is_picture: bool) -> str | None:
        """An address that will open, if there is one."""
        if NOT_A_FILE.match(address.strip("<>")):
            return address
        path, _, anchor = unquote(address.strip("<>")).partition("#")
        if not path:
            return self._heading(anchor)
        if self.opens(path):
            return address
        return self._attached(self.home / path) if is_picture else None

    def _heading(self, anchor: str) -> str | None:
        """Jupyter keeps a heading's capitals and commas in its anchor, where the site does not."""
        prose = "\n".join(c.source for c in self.notebook.cells if c.cell_type == "markdown")
        if not anchor or re.search(rf"""\b(id|name)=["']{re.escape(anchor)}["']""", prose):
            return f"#{quote(anchor)}"
        for heading in re.findall(r"^#+ +(.*\S)", prose, re.MULTILINE):
            if _letters(heading) == _letters(anchor):
                return "#" + quote(re.sub("[*`]", "", heading).replace(" ", "-"), safe=",:?'")
        return None

    def _attached(self, file: Path) -> str | None:
        kind = mimetypes.guess_type(file)[0] or ""
        if self.attachments is None or not kind.startswith("image/"):
            return None
        try:
            picture = {kind: base64.b64encode(file.read_bytes()).decode()}
        except OSError:
            return None
        name = re.sub(r"[^\w.-]", "_", file.name, flags=re.ASCII)
        while self.attachments.setdefault(name, picture) != picture:
            name = f"_{name}"
        return f"attachment:{name}"


def _letters(text: str) -> str:
    return re.sub(r"[\W_]", "", text).lower()


def _plain(label: str, address: str) -> str:
    """The label, and where to look. A notebook is known by its title alone."""
    path = re.sub(r"^(\.\.?/)+", "", unquote(address.strip("<>")).partition("#")[0])
    if not path or path in label or (label and path.endswith(".ipynb")):
        return label
    name = as_code(" ".join(path.split()))
    return f"{label} ({name})" if label else name
