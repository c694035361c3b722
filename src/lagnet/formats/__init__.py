"""Files to projects, and projects to files."""

from pathlib import Path

from lagnet.errors import InputError, UnsupportedError, listed
from lagnet.formats import lagnet_json, tables
from lagnet.formats.benchmarks import aslib, patterson, progen, psplib, rcpsp_ps, shops
from lagnet.formats.planners import mpxj, mspdi, xer
from lagnet.formats.protocol import Format
from lagnet.formats.source import Source
from lagnet.model.project import Project
from lagnet.transforms.levelling import with_picks
from lagnet.transforms.start_date import with_start

# In the order in which they are tried on a file's content.
FORMATS = {
    each.name: each
    for each in (
        mpxj.BINARY,
        mpxj.OTHERS,
        tables.XLSX,
        lagnet_json.FORMAT,
        xer.FORMAT,
        mpxj.P6_XML,
        mspdi.FORMAT,
        psplib.FORMAT,
        tables.CSV,
        shops.JOB_SHOP,
        shops.FLEXIBLE,
        progen.FORMAT,
        progen.INVESTMENT,
        progen.INVENTORY,
        aslib.FORMAT,
        rcpsp_ps.FORMAT,
        patterson.CONSUMPTION,
        patterson.FORMAT,
    )
}


def read_project(source: Source, name: str | None) -> Project:
    found, hints = FORMATS[name] if name else _told_from(source), source.hints
    for hint in ("sheet", "column", "project"):
        if getattr(hints, hint) and hint not in found.takes:
            raise InputError(f"--{hint} does not apply to the format {found.name}.")
    project = found.read(source)
    if hints.bear_on_resources and "capacity" not in found.takes:
        project = with_picks(project, hints.picks({x.id: x.name for x in project.resources}))
    if hints.start and "start" not in found.takes:
        project = with_start(project, hints.start)
    return project


def _told_from(source: Source) -> Format:
    for each in (mpxj.BINARY, mpxj.OTHERS, tables.XLSX):
        if each.recognises(source):
            return each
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
        raise UnsupportedError(
            f"{path}: a project can be written as {listed([*known, '.xml', '.xer'], 30)}."
        )
    return found.write(project)
