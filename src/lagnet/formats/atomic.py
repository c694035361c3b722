"""Writes a file whole or not at all."""

import os
from contextlib import suppress
from pathlib import Path

from lagnet.errors import InputError


def check_writable(path: Path) -> None:
    """Fail before long work, not after it, if the result could not be saved."""
    try:
        if path.is_dir():
            raise InputError("this is a folder, not a file.", str(path))
        if not path.parent.is_dir():
            raise InputError(f"there is no folder {path.parent}.", str(path))
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror}.", str(path)) from None
    if not os.access(path if path.exists() else path.parent, os.W_OK):
        raise InputError("cannot be written: permission denied.", str(path))


def write_atomically(path: Path, data: bytes) -> None:
    check_writable(path)
    target = path.resolve()
    temporary = target.with_name(f".{os.urandom(8).hex()}.tmp")
    try:
        with temporary.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            temporary.chmod(target.stat().st_mode)
        temporary.replace(target)
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror}.", str(path)) from None
    finally:
        with suppress(OSError):
            temporary.unlink()
