"""Measuring the paper: its errors, its tables and its claims."""

from ..tuned.rules import cosine_rule
from .card import scorecard
from .cost import evaluations
from .errors import Errors, is_exact, orientations
from .pieces import superposed_admittance
from .report import Table, save_columns
from .spiral import percent_beyond, typical_antenna
from .tables import bounds_table, decibel_errors, decibel_table
from .verdicts import RULE

__all__ = [
    "RULE",
    "Errors",
    "Table",
    "bounds_table",
    "cosine_rule",
    "decibel_errors",
    "decibel_table",
    "evaluations",
    "is_exact",
    "orientations",
    "percent_beyond",
    "save_columns",
    "scorecard",
    "superposed_admittance",
    "typical_antenna",
]
