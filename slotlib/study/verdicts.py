"""A claim as one number, and the one rule that judges it."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..printed import TEXT

RULE = """\
A claim **holds** if our figure meets it, is **close** if ours misses it by at most a tenth of \
the paper's figure, and otherwise **differs**. “About” allows 2% either way. \
Where the text sums up a table in other terms, each gets a row. A table's row that misses its \
bound counts once: the claims about other separations then start from our own error there.

An error is in magnitude. It is the worst over 0 ≤ Ψ, θ ≤ 90° unless the row says otherwise, \
and we search for it between the points of the grid. An rms is over Ψ in steps of at most 1°, \
at the grid's tilts. \
A range is sampled at lengths from 0.05λ and separations from 0.36λ to 10λ, and the tables' own \
rows go down to 0.01λ.

A claim made in words becomes a ratio of worst errors. One form *beats* another if, at each \
length, its peak over the range is the lower. Two are *comparable* if their peaks are within a \
factor of 1.5. An error *falls* if its peak from 5λ to 10λ is below that over the first doubling \
of the separation, and *grows* if it is above."""


class Claim(NamedTuple):
    text: str
    relation: str  # "at most", "at least" or "about"
    paper: float
    ours: float
    meaning: str = ""  # a plain sentence for when it differs, with places for {ours} and {paper}

    def meaning_that(self, sentence: str) -> "Claim":
        return self._replace(meaning=sentence)

    @property
    def in_words(self) -> str:
        usual = f"{self.text}: {self.ours:.3g}, and not {self.relation} {self.paper:g}."
        return self.meaning.format(ours=self.ours, paper=self.paper) or usual

    @property
    def verdict(self) -> str:
        excess = (self.ours - self.paper) / self.paper
        miss = {"at most": excess, "at least": -excess, "about": abs(excess)}[self.relation]
        allowed = 0.02 if self.relation == "about" else 1e-9
        if miss <= allowed:
            return "holds"
        return "close" if miss <= 0.1 else "differs"

    @property
    def cells(self) -> list[object]:
        return [self.text, f"{self.relation} {self.paper:.3g}", float(self.ours), self.verdict]


class Unchecked(NamedTuple):
    """A claim that we cannot check, and the reason."""

    text: str
    why: str

    @property
    def verdict(self) -> str:
        return "not checked"

    @property
    def cells(self) -> list[object]:
        return [f"{self.text}. {self.why}.", "–", "–", self.verdict]


def at_most(text: str, ours: ArrayLike, printed_as: str = "") -> Claim:
    """The largest of `ours` against a printed number, or against 1 for a claim made in words."""
    return Claim(text, "at most", _figure(printed_as), float(np.max(ours)))


def about(text: str, ours: ArrayLike, printed_as: str = "") -> Claim:
    """Likewise, for whichever of `ours` is farthest from that number."""
    paper, values = _figure(printed_as), np.ravel(ours)
    return Claim(text, "about", paper, float(values[abs(values - paper).argmax()]))


def comparable(text: str, ratios: ArrayLike) -> Claim:
    factor = np.maximum(ratios, np.reciprocal(ratios)).max()
    return Claim(f"{text} (larger over smaller)", "at most", 1.5, float(factor))


def mostly(text: str, cases: ArrayLike) -> Claim:
    """For what the paper says is so often, or generally."""
    share = float(np.asarray(cases).mean())
    return Claim(f"{text} (share of cases; we read: half)", "at least", 0.5, share)


def _figure(printed_as: str) -> float:
    return TEXT[printed_as] if printed_as else 1
