"""The scorecard: the paper's claims with their verdicts, and what stands beside them."""

from dataclasses import replace

from ..support.threads import one_blas_thread
from .claims import SECTIONS
from .probes import probes
from .report import Table
from .survey import Survey
from .table_claims import rms_settling, settling
from .verdicts import Claim, Unchecked


class Scorecard(Table):
    """Its rows are the paper's claims alone, so that they can be tallied."""

    def __init__(self, survey: Survey) -> None:
        claims = _claims(survey)
        rows = [[section, *claim.cells] for section, claim in claims]
        super().__init__(["Section", "Claim", "Paper", "Ours", "Verdict"], rows, decimals=3)
        differing = [
            f"- Section {section}. {claim.in_words}"
            for section, claim in claims
            if isinstance(claim, Claim) and claim.verdict == "differs"
        ]
        self.notes = ["**The claims that differ, in words:**", "\n".join(differing)]

        moved = []
        on_grid = _claims(replace(survey, settled=False))
        for (_, claim), (_, coarse) in zip(claims, on_grid, strict=True):
            if isinstance(coarse, Claim) and coarse.verdict != claim.verdict:
                moved.append([*claim.cells, coarse.ours, coarse.verdict])
        header = [*self.header[1:], "On the grid alone", "Its verdict"]
        self.moved = Table(header, moved, decimals=3)
        self.settling = settling(survey)
        self.rms_settling = rms_settling(survey)
        self.probes = Table(["Our probe", "Result"], probes(survey), decimals=3)

    def __repr__(self) -> str:
        return "\n\n".join([
            super().__repr__(),
            f"**The verdicts that the grid alone would change:**\n\n{self.moved}",
            f"**How the errors of Tables 1 and 2 settle,** in percent:\n\n{self.settling}",
            f"**How the quoted rms error settles,** in percent:\n\n{self.rms_settling}",
            f"**Our own probes,** which are no claims of the paper's:\n\n{self.probes}",
        ])  # fmt: skip


def scorecard(step_deg: float = 5.0) -> Scorecard:
    """A `Table` of every claim, with its section, the paper's figure, ours, and the verdict.

    The search for each worst error starts from a grid of `step_deg`. More tables come with it:
    `moved` has the verdicts that this grid alone would change, `settling` and `rms_settling` have
    Tables 1 and 2 and the quoted rms on finer grids, and `probes` has harder questions of our own.
    """
    with one_blas_thread():  # between so many small products, its threads would only spin
        return Scorecard(Survey(step_deg))


def _claims(survey: Survey) -> list[tuple[str, Claim | Unchecked]]:
    return [(section, claim) for section, find in SECTIONS.items() for claim in find(survey)]
