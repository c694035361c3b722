"""Building a project step by step, by id."""

from collections.abc import Iterable, Mapping
from datetime import date
from fractions import Fraction
from numbers import Integral, Real
from typing import Any, Self

from msgspec.structs import replace

from lagnet.errors import InputError, one_of, quoted, suggestion
from lagnet.model.documents import FORMAT
from lagnet.model.project import Choice, Project
from lagnet.quantities import Number, Share, Time, exact, plain, share

_SHARES = ("intensity", "from_done", "to_done")


class ProjectBuilder:
    """Collects the parts of a project. Keywords are the fields of the project file.

    The methods from `release` to `overlap` are the short forms of Schwindt's Remark 1.2.

    >>> builder = ProjectBuilder(name="Shed").resource("crew", 2)
    >>> builder = builder.activity("floor", 2, use={"crew": 2}).activity("walls", 3)
    >>> len(builder.link("floor", "walls", min=1).build().links)
    1
    """

    def __init__(self, **fields: Any) -> None:
        self._data: dict[str, Any] = {"format": FORMAT, "activities": []} | _as_data(fields)
        self._activities: dict[str, dict[str, Any]] = {}
        self._milestones: dict[str, str] = {}

    def _add(self, part: str, fields: dict[str, Any]) -> Self:
        self._data.setdefault(part, []).append(_as_data(fields))
        return self

    def activity(self, id: str, duration: Number | None = None, **fields: Any) -> Self:
        self._add("activities", {"id": id, "duration": duration, **fields})
        self._activities[str(id)] = self._data["activities"][-1]
        return self

    def link(self, from_: str, to: str, type: str = "FS", **fields: Any) -> Self:
        return self._add("links", {"from": from_, "to": to, "type": type, **fields})

    def resource(self, id: str, capacity: Any, **fields: Any) -> Self:
        return self._add("resources", {"id": id, "capacity": capacity, **fields})

    def storage(self, id: str, **fields: Any) -> Self:
        return self._add("storages", {"id": id, **fields})

    def calendar(self, id: str, **fields: Any) -> Self:
        return self._add("calendars", {"id": id, **fields})

    def heading(self, id: str, **fields: Any) -> Self:
        return self._add("headings", {"id": id, **fields})

    def choice(self, pick: Iterable[str], **fields: Any) -> Self:
        return self._add("choices", {"pick": pick, **fields})

    def release(self, id: str, time: Time | date) -> Self:
        """Start no earlier than `time`."""
        self._find(id)["release"] = _as_data(time)
        return self

    def deadline(self, id: str, time: Time | date) -> Self:
        """Finish no later than `time`."""
        self._find(id)["deadline"] = _as_data(time)
        return self

    def fix_start(self, id: str, time: Time | date) -> Self:
        """Start exactly at `time`. Unless the duration is fixed, this adds a milestone."""
        duration = self._find(id).get("duration")
        if isinstance(duration, int | float) and isinstance(time, int | float):
            return self.release(id, time).deadline(id, plain(exact(time) + exact(duration)))
        self._milestone(id, "start", release=time, deadline=time)
        return self.start_together(f"{id}:start", id)

    def quarantine(self, id: str, time: Number) -> Self:
        """Let `time` pass between the finish and the project's end, which a milestone marks."""
        self._milestone(id, "cleared")
        return self.link(id, f"{id}:cleared", min=time)

    def start_together(self, first: str, second: str) -> Self:
        return self.link(first, second, "SS", max=0)

    def finish_together(self, first: str, second: str) -> Self:
        return self.link(first, second, "FF", max=0)

    def no_wait(self, first: str, second: str) -> Self:
        """Start `second` at the moment that `first` finishes."""
        return self.link(first, second, "FS", max=0)

    def overlap(self, first: str, second: str, time: Number) -> Self:
        """Run both at once for at least `time`, which neither may be shorter than."""
        self.link(first, second, "SF", min=time).link(second, first, "SF", min=time)
        for each in (first, second):
            duration = self._find(each).get("duration")
            if not isinstance(duration, int | float) or duration < time:
                self.link(each, each, "SF", min=time)
        return self

    def variable_duration(self, id: str, shortest: int, longest: int, **fields: Any) -> Self:
        """Add an activity that takes a time between the two (Bianco et al., section 3.3)."""
        if not 0 < shortest <= longest:
            raise InputError("the durations must keep 0 < shortest <= longest.", quoted(id))
        shares = (1 / Fraction(exact(longest)), 1 / Fraction(exact(shortest)))
        return self.activity(id, intensity=shares, **fields)

    def work_link(
        self, from_: str, to: str, type: str, from_share: Share, to_share: Share, **fields: Any
    ) -> Self:
        """Add a work GPR (Bianco et al., section 4): S names an initial share, F a final one."""
        one_of("type of work link", type, ("SS", "SF", "FS", "FF"))
        done = (
            share(given) if point == "S" else 1 - share(given)
            for point, given in zip(type, (from_share, to_share), strict=True)
        )
        return self.link(from_, to, "%%", from_done=next(done), to_done=next(done), **fields)

    def build(self) -> Project:
        """Validate and return the project. The builder can go on being used."""
        project = Project.from_dict(self._data)
        optional = {member for choice in project.choices for member in choice.pick}
        # A milestone that stands for an optional activity runs only when that does.
        tied = [Choice((each,), id) for each, id in self._milestones.items() if id in optional]
        return replace(project, choices=(*project.choices, *tied)) if tied else project

    def _find(self, id: str) -> dict[str, Any]:
        if id not in self._activities:
            raise InputError(f"no activity {quoted(id)}.{suggestion(str(id), self._activities)}")
        return self._activities[id]

    def _milestone(self, id: str, suffix: str, **fields: Any) -> None:
        self._find(id)
        self.activity(f"{id}:{suffix}", 0, **fields)
        self._milestones[f"{id}:{suffix}"] = id


def _as_data(value: Any, field: str = "") -> Any:
    """Copy as JSON data, taking dates, NumPy's numbers, fractions and any iterable."""
    if value is None or isinstance(value, str | bool):
        return value
    if isinstance(value, date):
        return value.isoformat()[:16]
    if isinstance(value, Fraction) and field in _SHARES:
        return str(value)
    if isinstance(value, Real):
        return int(value) if isinstance(value, Integral) else float(value)
    if isinstance(value, Mapping):
        return {key: _as_data(each, key) for key, each in value.items()}
    return [_as_data(each, field) for each in value] if isinstance(value, Iterable) else value
