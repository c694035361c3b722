"""Answers as people read them."""

# These register their text with `terminal.details`.
from lagnet.report import capacities as capacities
from lagnet.report import conflicts as conflicts
