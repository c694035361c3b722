"""The files of a batch."""

import os
import re
from collections.abc import Iterator
from pathlib import Path

from lagnet.errors import InputError


def project_files(paths: list[Path], outputs: list[Path]) -> dict[Path, Path]:
    """Map each file, taken once, to its name below the folder that all of them share."""
    found: dict[str, Path] = {}
    own = [Path(os.path.realpath(each)) for each in outputs]
    for path in paths:
        if Path(os.path.realpath(path)) in own and not path.is_dir():
            raise InputError("this is an input, and the results would replace it.", str(path))
        for file in _under(path) if path.is_dir() else [path]:
            real = Path(os.path.realpath(file))
            if not any(real.is_relative_to(each) for each in own):
                found.setdefault(str(real), file)
    if not found:
        raise InputError("there are no files to solve.")
    shared = os.path.commonpath([Path(each).parent for each in found])
    return {file: Path(real).relative_to(shared) for real, file in found.items()}


def _under(folder: Path) -> Iterator[Path]:
    """Hidden files are left out, and so is the second half of each ASLIB pair."""
    for path in sorted(folder.rglob("*")):
        is_hidden = any(part.startswith((".", "~$")) for part in path.relative_to(folder).parts)
        first_half = path.with_name(re.sub(r"(?i)b(\.rcp)$", r"a\1", path.name))
        is_second_half = first_half != path and first_half.exists() and _has_shares(path)
        if path.is_file() and not is_hidden and not is_second_half:
            yield path


def _has_shares(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            return len(file.readline(200).split()) == 3
    except OSError:
        return False
