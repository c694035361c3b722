"""What a file format provides."""

from collections.abc import Callable
from dataclasses import dataclass

from lagnet.formats.source import Source
from lagnet.model.project import Project


@dataclass(frozen=True)
class Format:
    name: str
    recognises: Callable[[Source], bool]
    read: Callable[[Source], Project]
    write: Callable[[Project], bytes] | None = None
    extensions: tuple[str, ...] = ()
    """Files with these are written in this format, and read in it if the content is unknown."""
    takes: tuple[str, ...] = ()
    """The hints that the reader itself acts on."""
