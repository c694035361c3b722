"""Plain text that is safe to print, and tables of it."""

import re
from collections.abc import Mapping, Sequence

# Control characters could move the cursor or rewrite the screen, and the rest reorder the text.
_UNSAFE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


def printable(text: str) -> str:
    return _UNSAFE.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    from rich.cells import cell_len

    return cell_len(text)


def fitted(text: str, width: int, pad: bool = False) -> str:
    """Cut a text that is wider than so many cells."""
    if _width(text) > width:
        text = text[:width]
        while _width(text) >= width and text:
            text = text[:-1]
        text += "…"
    return text + " " * (width - _width(text)) * pad


def table(columns: Mapping[str, Sequence[str]], left: Sequence[str] = ()) -> list[str]:
    """Align the columns, to the right unless named in `left`, and leave out the empty ones.

    rich's tables would take minutes over the largest projects.
    """
    padded = []
    for title, given in columns.items():
        if not any(given):
            continue
        cells = [title, "", *(map(printable, given) if title in left else given)]
        widths = list(map(_width, cells))
        widest = max(widths)
        cells[1], widths[1] = "-" * widest, widest
        padded.append(
            [
                cell + " " * (widest - width) if title in left else " " * (widest - width) + cell
                for cell, width in zip(cells, widths, strict=True)
            ]
        )
    return ["  ".join(row).rstrip() for row in zip(*padded, strict=True)]
