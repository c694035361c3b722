"""Files to projects, and projects to files."""

from pathlib import Path

from lagnet.formats import aslib, lagnet_json, patterson, progen, psplib, rcpsp_ps
from lagnet.formats.protocol import Format
from lagnet.formats.source import Source
from lagnet.model.errors import InputError, UnsupportedError, listed, located, one_of
from lagnet.model.project import Project

# In the order in which they are tried on a file's content.
FORMATS = {
    each.name: each
    for each in (
        lagnet_json.FORMAT,
        psplib.FORMAT,
        progen.FORMAT,
        progen.INVENTORY,
        aslib.FORMAT,
        rcpsp_ps.FORMAT,
        patterson.CONSUMPTION,
        patterson.FORMAT,
    )
}


def read_project(path: Path, name: str | None) -> Project:
    if name is not None:
        one_of("format", name, FORMATS)
    with located(str(path)):
        source = Source.open(path)
        return (FORMATS[name] if name else _told_from(source)).read(source)


def _told_from(source: Source) -> Format:
    if not source.head:
        raise InputError("the file is empty.")
    found = next((each for each in FORMATS.values() if each.recognises(source)), None)
    found = found or _by_extension(source.path)
    if found is None:
        raise InputError(
            f"the content is in no format that lagnet knows. It reads {listed(FORMATS, 30)}; "
            "name one with --format to see where the file departs from it."
        )
    return found


def _by_extension(path: Path) -> Format | None:
    return next((each for each in FORMATS.values() if path.suffix.lower() in each.extensions), None)


def project_bytes(project: Project, path: Path) -> bytes:
    found = _by_extension(path)
    if found is None or found.write is None:
        known = (suffix for each in FORMATS.values() if each.write for suffix in each.extensions)
        raise UnsupportedError(f"{path}: a project can be written as {listed(known, 30)}.")
    return found.write(project)
