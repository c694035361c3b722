"""Answers as people read them."""

from lagnet.report import conflicts as conflicts  # It registers its text with `terminal.lines`.
