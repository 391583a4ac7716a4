"""A notebook's parameters: reading what it declares, and checking what it is given."""

from .declared import OUTPUT, convert, defaults
from .ranges import least_separation
from .values import numbers, within

__all__ = ["OUTPUT", "convert", "defaults", "least_separation", "numbers", "within"]
