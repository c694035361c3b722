"""A file's bytes, decoded in the one place that all readers share."""

import codecs
import re
from functools import cached_property
from pathlib import Path

from lagnet.errors import InputError, quoted, warn
from lagnet.formats.hints import Hints
from lagnet.model.limits import LARGEST_FILE

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_OTHER_SCRIPTS = [f"cp{page}" for page in (1251, 1256, 1253, 1255, 874, 936, 932, 949, 950)]


class Source:
    """What a reader is given. `path` lets a format of two files find its other half."""

    def __init__(self, data: bytes, path: Path, hints: Hints | None = None) -> None:
        self.hints = hints or Hints()
        self.data = data
        self.path = path

    @classmethod
    def open(cls, path: Path, hints: Hints | None = None) -> "Source":
        try:
            if path.stat().st_size > LARGEST_FILE:
                raise InputError(f"the file is larger than the limit of {LARGEST_FILE:,} bytes.")
            with path.open("rb") as file:
                chunks = [file.read(2**24)]
                # A pipe has no size to ask for.
                while chunks[-1] and len(chunks) * 2**24 <= LARGEST_FILE:
                    chunks.append(file.read(2**24))
            return cls(b"".join(chunks), path, hints)
        except FileNotFoundError:
            raise InputError("no such file.") from None
        except IsADirectoryError:
            raise InputError("this is a folder, not a file.") from None
        except (OSError, ValueError) as error:
            raise InputError(f"cannot be read: {getattr(error, 'strerror', error)}.") from None

    @property
    def is_zip(self) -> bool:
        return self.data.startswith(b"PK\x03\x04")

    @cached_property
    def text(self) -> str:
        """The text, with LF line ends and without a byte-order mark or a closing Ctrl-Z."""
        return _tidied(_decoded(self.data, self.hints.encoding) or _legacy_text(self.data))

    @cached_property
    def head(self) -> list[str]:
        """The first lines that are not blank, for telling formats apart."""
        start = self.data[:200_000]
        if len(self.data) > len(start) and b"\0" not in start:
            start = start.rpartition(b"\n")[0] or start
        text = _decoded(start, self.hints.encoding) or start.removeprefix(codecs.BOM_UTF8).decode(
            "latin-1"
        )
        return [line for line in _tidied(text).split("\n") if line.strip()][:40]


def _tidied(text: str) -> str:
    text = text.lstrip("\ufeff").rstrip("\x1a\x00")
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def _decoded(data: bytes, encoding: str | None) -> str:
    """Return nothing if the encoding has to be guessed."""
    for mark, marked in _MARKS:
        if data.startswith(mark):
            return data.decode(marked, errors="replace")
    if encoding:
        return _in(encoding, data, "--encoding")
    start = data[:200]
    for zeros, wide in ((start[1::2], "utf-16-le"), (start[::2], "utf-16-be")):
        if zeros.count(0) > len(zeros) * 0.6:
            return data.decode(wide, errors="replace")
    declared = re.match(rb"""<\?xml[^>]*encoding=["']([\w.-]+)""", data)
    if declared and not declared[1].lower().startswith(b"utf"):
        return _in(declared[1].decode(), data, "line 1")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        return ""


def _in(encoding: str, data: bytes, place: str) -> str:
    try:
        return data.decode(encoding, errors="replace")
    except (LookupError, ValueError):
        raise InputError(f"no text encoding {quoted(encoding)}.", place) from None


def _legacy_text(data: bytes) -> str:
    """Accents stand alone among plain letters. Other scripts come in runs, and need a guess."""
    runs = re.findall(rb"[\x80-\xff]+(?:[ @-~][\x80-\xff]+)*", data.replace(codecs.BOM_UTF8, b""))
    sample = b" ".join(dict.fromkeys(each for each in runs if re.search(rb"[\x80-\xff]{3}", each)))
    encoding = "cp1252"
    if b"\0" in data[:200] or not runs:
        return data.decode(encoding, errors="replace")
    high = [each for each in sample if each > 127]
    # Short Russian texts defeat the guess. They are mostly small letters, with capitals too.
    small, capital = (sum(x <= each < x + 32 for each in high) for x in (0xE0, 0xC0))
    is_other_script = 2 * len(sample) > sum(map(len, set(runs)))
    if is_other_script and capital and small > 0.75 * len(high):
        encoding = "cp1251"
    elif is_other_script:
        from charset_normalizer import from_bytes

        guess = from_bytes(sample[: 2**14], cp_isolation=_OTHER_SCRIPTS).best()
        encoding = guess.encoding if guess else encoding
    warn(f"The file is not UTF-8, and is read as {encoding}. If names look wrong, give --encoding.")
    return data.removeprefix(codecs.BOM_UTF8).decode(encoding, errors="replace")
