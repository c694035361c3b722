"""Activities that cannot move, and that overload a resource by themselves."""

from collections.abc import Iterator

from msgspec.structs import replace

from lagnet.answers.solution import Placement
from lagnet.calendars.dates import DAY, iso
from lagnet.checker.dated_loads import DatedLoads
from lagnet.checker.levels import load_changes, resource_violations
from lagnet.checker.runs import Runs
from lagnet.compiled import compile_project
from lagnet.compiled.dated_instance import DatedInstance
from lagnet.compiled.instance import Instance
from lagnet.model.project import Level, Project, Resource, as_steps, has_intensity
from lagnet.quantities import Exact, Time, exact, plain
from lagnet.selection.execution_sets import ExecutionSets
from lagnet.selection.presence import ALWAYS
from lagnet.timing.network import Network
from lagnet.timing.selection_windows import earliest_times, latest_times


class FixedClashes:
    """Fixed is what its own dates, or its links to such, leave one time only.

    `texts` name each overload.
    """

    def __init__(self, project: Project) -> None:
        self._project, self.texts = project, list[str]()
        self._loads: DatedLoads | Runs
        instance = compile_project(replace(project, deadline=None))
        fixed = {} if has_intensity(project) else dict(_fixed_spans(instance))
        if isinstance(instance, DatedInstance):
            spans = {}
            for at, (start, finish) in fixed.items():
                node = instance.nodes.all[at]
                first = instance.minute(start, node.calendar)
                spans[node.task] = (first, instance.minute(finish, node.calendar, is_finish=True))
            self._dated = instance.dated
            self._loads = DatedLoads(instance.dated, spans)
            self._violations = list(self._loads.violations())
        else:
            rows = (
                Placement(project.activities[at].id, instance.time(start), instance.time(finish), 0)
                for at, (start, finish) in fixed.items()
            )
            self._loads = Runs(project, rows)
            self._violations = list(resource_violations(project, self._loads))
        # A resource with setups can have no more than one unit, so nothing makes room on it.
        single = {each.id for each in project.resources if each.setups}
        self._violations = [each for each in self._violations if each.ref not in single]
        self.texts = [each.text for each in self._violations]

    def resources_with_room(self) -> tuple[Resource, ...]:
        """Return the resources, each with just enough capacity for as long as it is overloaded."""
        overloaded = {each.ref for each in self._violations}
        return tuple(
            replace(each, capacity=self._raised(at)) if each.id in overloaded else each
            for at, each in enumerate(self._project.resources)
        )

    def _raised(self, resource: int) -> Level:
        steps: list[tuple[Time, Exact]] = []
        for time, level in self._levels_needed(resource):
            if not steps or steps[-1][1] != level:
                steps.append((time if steps else 0, level))
        return tuple((time, plain(level)) for time, level in steps)

    def _levels_needed(self, at: int) -> Iterator[tuple[Time, Exact]]:
        resource, loads = self._project.resources[at], self._loads
        if isinstance(loads, Runs):
            changes = load_changes(self._project, loads)[resource.id]
            levels = {exact(time): exact(level) for time, level in as_steps(resource.capacity)}
            load: Exact = 0
            capacity: Exact = 0
            for time in sorted({*changes, *levels}):
                load, capacity = load + changes.get(time, 0), levels.get(time, capacity)
                yield plain(time), max(load, capacity)
            return
        until = 0
        for since, until, capacity, by_calendar in loads.stretches(at):
            edges = {since}
            if sum(by_calendar.values()) > capacity and not self._dated.sole_calendar:
                # Work on other calendars must not find the room while the fixed work rests.
                for calendar in (each for each, load in by_calendar.items() if load):
                    for day in range(since // DAY, until // DAY + 1):
                        edges.update(day * DAY + x for own in calendar.shifts_on(day) for x in own)
            times = sorted(each for each in edges if since <= each < until)
            for first, last in zip(times, [*times[1:], until], strict=True):
                peak = loads.peak(first, last, by_calendar)
                yield first and iso(first), max(capacity, peak.load if peak else 0)
        yield iso(until), exact(as_steps(resource.capacity)[-1][1])


def _fixed_spans(instance: Instance) -> Iterator[tuple[int, tuple[int, int]]]:
    network = Network(instance)
    if network.earliest.cycle:
        return
    sets = ExecutionSets(instance)
    early = earliest_times(network, sets, instance.release)
    # Past the horizon, so that only a deadline can leave an activity no room.
    ends = [
        min(x, instance.counted(at, instance.horizon) + 1) for at, x in enumerate(instance.deadline)
    ]
    late = latest_times(network, sets, ends)
    for at, _ in instance.listed():
        length, *others = instance.durations(at)
        if length and not others and network.leader[at] == ALWAYS and late[at] <= early[at]:
            yield at, (early[at], early[at] + length)
