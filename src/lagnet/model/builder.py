"""Building a project step by step, by id."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any, Self, Unpack

from msgspec.structs import replace

from lagnet.errors import InputError, one_of, quoted, suggestion
from lagnet.model import keywords
from lagnet.model.documents import FORMAT
from lagnet.model.keywords import Id, Length, Level, Point
from lagnet.model.project import Choice, Project
from lagnet.model.python_values import as_data, as_id, step_of
from lagnet.quantities import Share, exact, plain, share


class ProjectBuilder:
    """Collects the parts of a project. Keywords are the fields of the project file.

    An id may be a number, which stands for its digits. A time may be a date or a time stamp, and a
    length a time span, which is so many working hours. NumPy's and pandas' values do as well.

    The methods from `release` to `overlap` are the short forms of Schwindt's Remark 1.2.

    >>> builder = ProjectBuilder(name="Shed").resource("crew", 2)
    >>> builder = builder.activity("floor", 2, use={"crew": 2}).activity("walls", 3)
    >>> len(builder.link("floor", "walls", min=1).build().links)
    1
    """

    def __init__(self, **fields: Unpack[keywords.ProjectFields]) -> None:
        """Begin a project.

        Args:
            name: What reports call it.
            step: The grid of all times. Without it, the coarsest that fits them, and at most 1.
            deadline: The time by which everything must finish.
            due: The time by which it should.
            discount_rate: Per unit of time, for the objective "npv".
            start: The first date. With it, times are dates and lengths are working hours.
            data_date: No remaining work lies before it.
            calendar: The id of the usual calendar. Without it, weekdays from 8 to 12 and 13 to 17.
            options: How dates are worked out, such as `{"conventions": "p6"}`.
            subprojects: Parts with their own start, data date, due date, calendar or options.
        """
        self._data: dict[str, Any] = {"format": FORMAT, "activities": []} | as_data(fields)
        self._activities: dict[str, dict[str, Any]] = {}
        self._milestones: dict[str, str] = {}

    def _add(self, part: str, fields: Mapping[str, Any]) -> Self:
        self._data.setdefault(part, []).append(as_data(fields))
        return self

    def activity(
        self, id: Id, duration: Length | None = None, **fields: Unpack[keywords.ActivityFields]
    ) -> Self:
        """Add an activity. It has a `duration`, or `modes`, or an `intensity`.

        Args:
            id: How links and results refer to it.
            duration: How long it takes.
            name: What reports call it.
            use: Its need for each resource, by id: a number, or steps of (time since start, need).
            at_start: What it adds to each storage when it starts. A negative amount is taken out.
            at_finish: The same when it finishes.
            modes: The ways to do it, each a dict of `duration`, `use`, `at_start`, `at_finish`
                and `cost`.
            intensity: The least and the greatest share of it that is done in a unit of time.
            work: With an intensity: the total that it needs of each resource, by id.
            family: What kind of work it is, for the `setups` of its resources.
            range: The least and the greatest duration, where that is uncertain.
            release: It starts no earlier.
            deadline: It must finish by then.
            due: It should finish by then.
            weight: Its factor in the objectives "completion" and "tardiness".
            earliness_weight: Its factor in the objective "earliness".
            priority: Higher goes first.
            level: If false, levelling may not delay it.
            cost: What it costs if it runs.
            cash: What comes in, or goes out, when it finishes, for the objective "npv".
            parent: The heading or summary that it lies under.
            kind: With dates: a task, a milestone, a summary or a level of effort.
            calendar: With dates: the id of its own calendar.
            project: With dates: the id of its subproject.
            constraints: With dates: a planner's constraints, each a dict of `type` and `date`.
            manual: With dates: a fixed start and finish.
            actual: With dates: a dict of `start`, and `finish` or else `remaining` and `resume`.
            delay: With dates: a levelling delay.
            resource_dependent: With dates: in `analyze`, no link draws its finish into a break.
        """
        self._add("activities", {"id": id, "duration": duration, **fields})
        self._activities[str(as_id(id))] = self._data["activities"][-1]
        return self

    def link(
        self, from_: Id, to: Id, type: str = "FS", **fields: Unpack[keywords.LinkFields]
    ) -> Self:
        """Add a link.

        Args:
            from_: The first activity.
            to: The second.
            type: Its two points: S a start, F a finish, % a share of the work.
            min: The least time from the first point to the second. It is 0 unless given, and None
                sets no limit.
            max: The greatest.
            from_done: The share of the first activity, where `type` begins with %.
            to_done: The share of the second, where `type` ends with %.
            calendar: With dates: the id of the calendar that the lags run on.
        """
        return self._add("links", {"from": from_, "to": to, "type": type, **fields})

    def resource(self, id: Id, capacity: Level, **fields: Unpack[keywords.ResourceFields]) -> Self:
        """Add a renewable resource.

        Args:
            id: How activities refer to it.
            capacity: A number, or steps of (from, level).
            name: What reports call it.
            calendar: With dates: the id of the calendar in which it works.
            held_in_breaks: Whether an activity holds it from start to finish, as it does a mould.
            level: If false, it is shown but not levelled.
            cost: The price of one unit, for `capacities`.
            setups: With a capacity of 1: the least time between one user's finish and the start of
                the next, by their families, as in `{"red": {"white": 3}}`.
        """
        return self._add("resources", {"id": id, "capacity": capacity, **fields})

    def storage(self, id: Id, **fields: Unpack[keywords.StorageFields]) -> Self:
        """Add a stock that activities change when they start and finish.

        Args:
            id: How activities refer to it.
            name: What reports call it.
            initial: Its first level, 0 unless given.
            min: Its least level, 0 unless given. None sets no limit.
            max: Its greatest level.
        """
        return self._add("storages", {"id": id, **fields})

    def calendar(self, id: Id, **fields: Unpack[keywords.CalendarFields]) -> Self:
        """Add a calendar.

        Args:
            id: How activities, links and resources refer to it.
            name: What reports call it.
            base: The calendar that supplies the days which `week` leaves out.
            week: The shifts of each day, such as `{"sat": [("08:00", "12:00")]}`.
            exceptions: Dicts of `from`, `to`, and `shifts` or `week`, and perhaps `repeat`.
        """
        return self._add("calendars", {"id": id, **fields})

    def heading(self, id: Id, **fields: Unpack[keywords.HeadingFields]) -> Self:
        """Add a heading, which groups activities in reports.

        Args:
            id: What a `parent` gives.
            name: What reports call it.
            parent: The heading or summary that it lies under.
        """
        return self._add("headings", {"id": id, **fields})

    def choice(self, pick: Iterable[Id], **fields: Unpack[keywords.ChoiceFields]) -> Self:
        """Add a choice.

        Args:
            pick: The activities on offer, which run only if they are chosen.
            when: The activity that calls for the choice. Without it, the choice is always made.
            rule: "exactly_one", unless it is "at_least_one".
        """
        return self._add("choices", {"pick": pick, **fields})

    def release(self, id: Id, time: Point) -> Self:
        """Start no earlier than `time`."""
        self._find(id)["release"] = as_data(time)
        return self

    def deadline(self, id: Id, time: Point) -> Self:
        """Finish no later than `time`."""
        self._find(id)["deadline"] = as_data(time)
        return self

    def fix_start(self, id: Id, time: Point) -> Self:
        """Start exactly at `time`. Unless the duration is fixed, this adds a milestone."""
        duration, time = self._find(id).get("duration"), as_data(time)
        if isinstance(duration, int | float) and isinstance(time, int | float):
            return self.release(id, time).deadline(id, plain(exact(time) + exact(duration)))
        return self.start_together(self._milestone(id, "start", release=time, deadline=time), id)

    def quarantine(self, id: Id, time: Length) -> Self:
        """Let `time` pass between the finish and the project's end, which a milestone marks."""
        return self.link(id, self._milestone(id, "cleared"), min=time)

    def start_together(self, first: Id, second: Id) -> Self:
        """Start `first` and `second` at the same moment."""
        return self.link(first, second, "SS", max=0)

    def finish_together(self, first: Id, second: Id) -> Self:
        """Finish `first` and `second` at the same moment."""
        return self.link(first, second, "FF", max=0)

    def no_wait(self, first: Id, second: Id) -> Self:
        """Start `second` at the moment that `first` finishes."""
        return self.link(first, second, "FS", max=0)

    def overlap(self, first: Id, second: Id, time: Length) -> Self:
        """Run both at once for at least `time`, which neither may be shorter than."""
        self.link(first, second, "SF", min=time).link(second, first, "SF", min=time)
        for each in (first, second):
            duration = self._find(each).get("duration")
            if not isinstance(duration, int | float) or duration < as_data(time):
                self.link(each, each, "SF", min=time)
        return self

    def variable_duration(
        self, id: Id, shortest: int, longest: int, **fields: Unpack[keywords.WorkFields]
    ) -> Self:
        """Add an activity that takes a time between the two (Bianco et al., section 3.3)."""
        if not 0 < shortest <= longest:
            raise InputError("the durations must keep 0 < shortest <= longest.", quoted(id))
        shares = (1 / Fraction(exact(longest)), 1 / Fraction(exact(shortest)))
        return self.activity(id, intensity=shares, **fields)

    def work_link(
        self,
        from_: Id,
        to: Id,
        type: str,
        from_share: Share,
        to_share: Share,
        **fields: Unpack[keywords.LagFields],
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
        data = self._data
        if data.get("start") is None and "step" not in data:
            data = data | {"step": step_of(data)}
        project = Project.from_dict(data)
        optional = {member for choice in project.choices for member in choice.pick}
        # A milestone that stands for an optional activity runs only when that does.
        tied = [Choice((each,), id) for each, id in self._milestones.items() if id in optional]
        return replace(project, choices=(*project.choices, *tied)) if tied else project

    def _find(self, id: Id) -> dict[str, Any]:
        if (key := str(as_id(id))) not in self._activities:
            raise InputError(f"no activity {quoted(key)}.{suggestion(key, self._activities)}")
        return self._activities[key]

    def _milestone(self, id: Id, suffix: str, **fields: Unpack[keywords.WorkFields]) -> str:
        """Add a milestone that belongs to an activity, and return its id."""
        owner = self._find(id)["id"]
        self.activity(f"{owner}:{suffix}", 0, **fields)
        self._milestones[f"{owner}:{suffix}"] = owner
        return f"{owner}:{suffix}"
