"""A file's bytes, decoded in the one place that all readers share."""

import codecs
from functools import cached_property
from pathlib import Path

from lagnet.model.errors import InputError
from lagnet.model.limits import LARGEST_FILE

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


class Source:
    """What a reader is given. `path` lets a format of two files find its other half."""

    def __init__(self, data: bytes, path: Path) -> None:
        self.data = data
        self.path = path

    @classmethod
    def open(cls, path: Path) -> "Source":
        try:
            if path.stat().st_size > LARGEST_FILE:
                raise InputError(f"the file is larger than the limit of {LARGEST_FILE:,} bytes.")
            with path.open("rb") as file:
                chunks = [file.read(2**24)]
                # A pipe has no size to ask for.
                while chunks[-1] and len(chunks) * 2**24 <= LARGEST_FILE:
                    chunks.append(file.read(2**24))
            return cls(b"".join(chunks), path)
        except FileNotFoundError:
            raise InputError("no such file.") from None
        except IsADirectoryError:
            raise InputError("this is a folder, not a file.") from None
        except (OSError, ValueError) as error:
            raise InputError(f"cannot be read: {getattr(error, 'strerror', error)}.") from None

    @cached_property
    def text(self) -> str:
        """The text, with LF line ends and without a byte-order mark or a closing Ctrl-Z."""
        text = _decoded(self.data).lstrip("\ufeff").rstrip("\x1a\x00")
        return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text

    @cached_property
    def head(self) -> list[str]:
        """The first lines that are not blank, for telling formats apart."""
        return [line for line in self.text[:200_000].split("\n") if line.strip()][:40]


def _decoded(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding, errors="replace")
    start = data[:200]
    for zeros, encoding in ((start[1::2], "utf-16-le"), (start[::2], "utf-16-be")):
        if zeros.count(0) > len(zeros) * 0.6:
            return data.decode(encoding, errors="replace")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        return _legacy_text(data)


def _legacy_text(data: bytes) -> str:
    from charset_normalizer import from_bytes

    guess = from_bytes(data[: 2**20]).best()
    return data.decode(guess.encoding if guess else "cp1252", errors="replace")
