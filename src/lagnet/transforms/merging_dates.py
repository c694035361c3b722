"""What merging needs where projects have dates: each keeps its own calendars, start and options."""

from collections.abc import Sequence
from typing import Any

from msgspec.structs import replace

from lagnet.calendars.dates import minute_of
from lagnet.calendars.records import ELAPSED, STANDARD
from lagnet.errors import InputError, quoted
from lagnet.model.planning import Subproject
from lagnet.model.project import Project, working_times

Named = Sequence[tuple[str, Project]]


def with_distinct_calendars(named: Named) -> list[tuple[str, Project]]:
    """Give the id `NAME/ID` to each calendar whose id means another working time elsewhere."""
    for name, project in named:
        if project.start is None:
            raise InputError(
                f'{quoted(name)} has no dates, but others have. Give it a "start", or use --start.'
            )
    meanings: dict[str, set[object]] = {}
    for _, project in named:
        for id in (STANDARD, ELAPSED, *(each.id for each in project.calendars)):
            meanings.setdefault(id, set()).add(working_times(project)[id].stretches)
    return [
        (
            name,
            _renamed(
                project,
                {x.id: f"{name}/{x.id}" for x in project.calendars if len(meanings[x.id]) > 1},
            ),
        )
        for name, project in named
    ]


def _renamed(project: Project, ids: dict[str, str]) -> Project:
    def new(id: str | None) -> str | None:
        return ids.get(id, id) if id else None

    if not ids:
        return project
    parts = {
        field: tuple(replace(x, calendar=new(x.calendar)) for x in getattr(project, field))
        for field in ("activities", "links", "resources", "subprojects")
    }
    calendars = tuple(
        replace(x, id=new(x.id), name=x.name or x.id, base=new(x.base)) for x in project.calendars
    )
    return replace(
        project, **parts, calendars=calendars, calendar=new(project.calendar or STANDARD)
    )


def dated_fields(named: Named) -> dict[str, Any]:
    """Return the fields of the merged project. Its makespan counts on the first one's calendar."""
    subprojects = [
        Subproject(
            f"{name}/{own.id}" if own.id else name,
            own.start or project.start,
            own.data_date or project.data_date,
            own.due or (None if project.due is None else str(project.due)),
            own.calendar or project.calendar or STANDARD,
            own.options or project.options,
        )
        for name, project in named
        for own in (Subproject(""), *project.subprojects)
    ]
    calendars = {each.id: each for _, project in reversed(named) for each in project.calendars}
    first = named[0][1]
    return {
        "start": min((project.start or "" for _, project in named), key=minute_of),
        "calendar": first.calendar,
        "calendars": tuple(calendars.values()),
        "options": replace(first.options, from_finish=False),
        "subprojects": tuple(subprojects),
    }
