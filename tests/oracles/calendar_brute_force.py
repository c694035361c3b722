"""Every schedule of a small project with dates, by the manual. It imports nothing of lagnet.

All shifts, lengths and dates must be whole slots of eight hours. Starts are tried at the beginning
of each slot, and at the given minutes into it. Times are minutes since the project's start.
"""

import itertools
import math
from datetime import datetime, timedelta
from fractions import Fraction
from functools import partial, reduce

import numpy as np

from tests.oracles.brute_force import least_in_order, modes_of, selections, successions

DAY, SLOT = 1440, 480
WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
# Lags reach so far before the start and past the end.
MARGIN = 35 * DAY


def _steps(level):
    return level if isinstance(level, list) else [[0, level]]


class Calendar:
    """A table of every minute."""

    def __init__(self, works):
        self.works = works
        self._counts = np.concatenate([[0], np.cumsum(works)])
        # Where the work runs out, it goes on far away.
        self._minutes = np.concatenate([np.flatnonzero(works) - MARGIN, [10**7]])

    def count(self, time):
        return self._counts[np.clip(time + MARGIN, 0, len(self.works))]

    def minute(self, count):
        """When the working minute of that number begins."""
        return np.where(
            count < 0, -(10**7), self._minutes[np.clip(count, 0, len(self._minutes) - 1)]
        )

    def after(self, time, lag):
        if lag > 0:
            return self.minute(self.count(time) + lag - 1) + 1
        return self.minute(self.count(time) + lag) if lag else time

    def __eq__(self, other):
        return np.array_equal(self.works, other.works)


class Oracle:
    def __init__(self, project, days, minutes_into_slots=(0, 1)):
        self.project, self.end = project, days * DAY
        self.start = datetime.fromisoformat(project["start"])
        self.by_id = {each["id"]: each for each in project["activities"]}
        self.tasks = [each for each in project["activities"] if each.get("kind") != "summary"]
        self.ticks = np.array(
            [slot + x for slot in range(0, self.end + 1, SLOT) for x in minutes_into_slots]
        )
        span = self.end + 2 * MARGIN
        self.calendars = {"elapsed": Calendar(np.ones(span, dtype=bool))}
        for each in project["calendars"]:
            days_off = {x["from"] for x in each.get("exceptions", ())}
            works = np.zeros(span, dtype=bool)
            for day in range(span // DAY):
                date = self.start + timedelta(day - MARGIN // DAY)
                shifts = each["week"].get(WEEKDAYS[date.weekday()], ())
                for since, until in () if str(date.date()) in days_off else shifts:
                    works[day * DAY + int(since[:2]) * 60 : day * DAY + int(until[:2]) * 60] = True
            self.calendars[each["id"]] = Calendar(works)
        self.own = self.calendars[project["calendar"]]
        self.sole = self._sole_calendar()

    def time(self, date):
        return int((datetime.fromisoformat(date) - self.start).total_seconds()) // 60

    def calendar(self, activity, work):
        named = [activity.get("calendar")]
        named += [
            x.get("calendar") for x in self.project["resources"] if x["id"] in work.get("use", {})
        ]
        own = [self.calendars[each] for each in named if each] or [self.own]
        return own[0] if len(own) == 1 else Calendar(reduce(np.logical_and, (x.works for x in own)))

    def _sole_calendar(self):
        used = [self.calendar(each, mode) for each in self.tasks for mode in modes_of(each)]
        for link in self.project["links"]:
            if link.get("min") or link.get("max") is not None:
                target = self.by_id[link["to"]]
                named = link.get("calendar")
                used.append(
                    self.calendars[named] if named else self.calendar(target, modes_of(target)[0])
                )
        for each in self.project["resources"]:
            if each.get("held_in_breaks") and len(_steps(each["capacity"])) > 1:
                used.append(self.calendars["elapsed"])
            if any(time for row in each.get("setups", {}).values() for time in row.values()):
                used.append(self.calendars.get(each.get("calendar"), self.own))
        # A calendar that never works would make all times one, and so keep every lag.
        is_sole = used[0].works.any() and all(each == used[0] for each in used)
        return used[0] if is_sole else None

    def moment(self, time):
        return time if self.sole is None else self.sole.count(time)

    def optimum(self, objective="makespan"):
        """Return the best value in hours and, for the makespan, the end on the clock."""
        best = None
        for selection in selections(self.project | {"activities": self.tasks}):
            limit = best[1] if best and objective == "makespan" else self.end
            finishes = Selection(self, selection, limit).finishes()
            if not len(next(iter(finishes.values()))):
                continue
            if self.sole is not None:
                finishes = {
                    id: np.maximum(self.sole.minute(self.sole.count(x) - 1) + 1, 0)
                    for id, x in finishes.items()
                }
            found = self._least(finishes, objective)
            best = found if best is None else min(best, found)
        return best

    def optimum_in_order(self, sums, old_starts=None):
        """Return the best values of some sums, the most important first."""
        found = []
        for modes in selections(self.project | {"activities": self.tasks}):
            selection = Selection(self, modes, self.end)
            drawn, starts, ends = selection.times()
            values = partial(self._values, selection, drawn, starts, ends, old_starts)
            columns = [sum(x * values(name) for name, x in each.items()) for each in sums]
            found.append(least_in_order(columns))
        best = min(filter(None, found), default=None)
        return best and tuple(each / 60 for each in best)

    def _values(self, selection, drawn, starts, ends, old_starts, name):
        """Return a value for each schedule, in minutes. A sole calendar's breaks take no time."""

        def worked(time, is_finish=True):
            if self.sole is not None:
                count = self.sole.count(time)
                time = self.sole.minute(count - 1) + 1 if is_finish else self.sole.minute(count)
            return self.own.count(np.maximum(time, 0)) - self.own.count(0)

        def due(owner):
            return self.own.count(self.time(owner["due"])) - self.own.count(0)

        last = np.max([worked(each) for each in drawn.values()], axis=0)
        total = 0 * last
        if name == "makespan":
            return last
        if name == "overdue" and "due" in self.project:
            total += np.maximum(last - due(self.project), 0)
        for id in drawn:
            each = self.by_id[id]
            if name == "cost":
                of_mode = selection.work[id].get("cost", 0) if "modes" in each else 0
                total += 60 * (each.get("cost", 0) + of_mode)
            elif name == "npv":
                factor = np.exp(-self.project["discount_rate"] * worked(ends[id]) / 60)
                total = total - 60 * each["cash"] * factor
            elif name == "movement":
                total += abs(worked(starts[id], False) - worked(self.time(old_starts[id]), False))
            elif name == "earliness" and "due" in each:
                total += each["earliness_weight"] * np.maximum(due(each) - worked(ends[id]), 0)
            elif "due" in each:
                weight = 1 if name == "overdue" else each["weight"]
                total += weight * np.maximum(worked(drawn[id]) - due(each), 0)
        return total

    def _least(self, finishes, objective):
        def worked(time):
            return self.own.count(time) - self.own.count(0)

        if objective == "makespan":
            end = int(np.max(list(finishes.values()), axis=0).min())
            return int(worked(end)) / 60, end
        total = 0
        for id, finish in finishes.items():
            activity = self.by_id[id]
            due = 0 if objective == "completion" else 10**7
            due = worked(self.time(activity["due"])) if due and "due" in activity else due
            total = total + activity.get("weight", 0) * np.maximum(worked(finish) - due, 0)
        return int(total.min()) / 60, None


class Selection:
    """All schedules of some activities in given modes, as rows of indices into their starts."""

    def __init__(self, oracle, modes, end):
        self.oracle, self.project = oracle, oracle.project
        self.work = {id: modes_of(oracle.by_id[id])[mode] for id, mode in modes.items()}
        self.calendar = {id: oracle.calendar(oracle.by_id[id], x) for id, x in self.work.items()}
        self.length = {id: 60 * work["duration"] for id, work in self.work.items()}
        self.starts = {id: self._starts(id, end) for id in modes}
        self.rows, count = {}, 1
        for id in sorted(modes, key=lambda each: len(self.starts[each])):
            size = len(self.starts[id])
            self.rows = {other: np.repeat(column, size) for other, column in self.rows.items()}
            self.rows[id] = np.tile(np.arange(size, dtype=np.int16), count)
            for link in self.project["links"]:
                ends = {*self._leaves(link["from"]), *self._leaves(link["to"])}
                if id in ends and ends <= self.rows.keys():
                    self._keep(self._link_holds(link, self._ends_of_work()))
            self._keep(self._resources_hold(id))
            count = len(self.rows[id])
        self._keep(self._setups_hold())
        self._keep(self._storages_hold())

    def _keep(self, conditions):
        keep = np.ones(len(next(iter(self.rows.values()))), dtype=bool)
        for condition in conditions:
            keep &= condition
        self.rows = {id: column[keep] for id, column in self.rows.items()}

    def _starts(self, id, end):
        oracle, activity, calendar = self.oracle, self.oracle.by_id[id], self.calendar[id]
        starts = oracle.ticks[
            oracle.ticks >= oracle.time(activity.get("release", self.project["start"]))
        ]
        if self.length[id] or activity.get("kind") == "start_milestone":
            starts = starts[calendar.works[starts + MARGIN]]
        finishes = calendar.after(starts, self.length[id])
        keep = oracle.moment(finishes) <= oracle.moment(end)
        for owner in (activity, self.project):
            if "deadline" in owner:
                limit = oracle.time(owner["deadline"])
                by_count = oracle.sole is not None or activity.get("kind") == "start_milestone"
                keep &= (
                    calendar.count(finishes) <= calendar.count(limit)
                    if by_count
                    else finishes <= limit
                )
        return starts[keep]

    def _leaves(self, id):
        if self.oracle.by_id[id].get("kind") == "summary":
            return [x for x in self.work if self.oracle.by_id[x].get("parent") == id]
        return [id] if id in self.work else []

    def _ends_of_work(self):
        return {id: self._point(id, 1, True) for id in self.rows}

    def _point(self, id, share, is_source):
        calendar, starts, length = self.calendar[id], self.starts[id], self.length[id]
        if share == 0 or not length:
            return starts[self.rows[id]]
        if is_source or share == 1:
            return calendar.after(starts, math.ceil(share * length))[self.rows[id]]
        return calendar.minute(calendar.count(starts) + math.floor(share * length))[self.rows[id]]

    def _ends(self, link):
        kind = link.get("type", "FS")
        shares = [
            {"S": 0, "F": 1}[x] if x != "%" else Fraction(str(link[field]))
            for x, field in zip(kind, ("from_done", "to_done"), strict=True)
        ]
        target = self.oracle.by_id[link["to"]]
        calendar = self.oracle.calendars.get(link.get("calendar")) or self.calendar.get(link["to"])
        return *shares, calendar or self.oracle.calendar(target, target)

    def _ready(self, link, finishes):
        share, _, calendar = self._ends(link)
        sources = self._leaves(link["from"])
        points = [finishes[x] if share == 1 else self._point(x, share, True) for x in sources]
        point = np.min(points, axis=0) if share == 0 else np.max(points, axis=0)
        return calendar.after(point, 60 * link.get("min", 0))

    def _link_holds(self, link, finishes):
        sources, targets = self._leaves(link["from"]), self._leaves(link["to"])
        if not sources or not targets:
            return
        from_share, to_share, calendar = self._ends(link)
        for id in targets if link.get("min", 0) is not None else ():
            ready, own = self._ready(link, finishes), self.calendar[id]
            point = self._point(id, to_share, False)
            if to_share == 1 and self.length[id]:
                yield own.count(point) >= own.count(ready)
            else:
                yield self.oracle.moment(point) >= self.oracle.moment(ready)
        if link.get("max") is not None:
            first = np.min([self._point(x, from_share, True) for x in sources], axis=0)
            points = [self._point(x, to_share, False) for x in targets]
            last = np.min(points, axis=0) if to_share == 0 else np.max(points, axis=0)
            yield calendar.count(last) - calendar.count(first) <= 60 * link["max"]

    def finishes(self):
        return self.times()[0]

    def times(self):
        """Return the finishes, the starts and the ends of the work.

        A minimum lag into a finish draws it out over the break, for other links too.
        """
        finishes = self._ends_of_work()
        links = [
            x for x in self.project["links"] if self._leaves(x["from"]) and self._leaves(x["to"])
        ]
        drawing = [
            x
            for x in links
            if x.get("min", 0) is not None and self._ends(x)[1] == 1 and self.length[x["to"]]
        ]
        for link in drawing * (len(self.work) + 1):
            finishes[link["to"]] = np.maximum(finishes[link["to"]], self._ready(link, finishes))
        keep = np.ones(len(next(iter(finishes.values()))), dtype=bool)
        for link in links:
            for condition in self._link_holds(link, finishes):
                keep &= condition
        for link in drawing:
            keep &= finishes[link["to"]] >= self._ready(link, finishes)
        starts = {id: self._point(id, 0, True) for id in self.rows}
        return [
            {id: column[keep] for id, column in each.items()}
            for each in (finishes, starts, self._ends_of_work())
        ]

    def _pieces(self, id, resource):
        """Yield each amount, with a bit for each start and tick at which it is held."""
        calendar, starts, ticks = self.calendar[id], self.starts[id][:, None], self.oracle.ticks
        steps = _steps(self.work[id].get("use", {}).get(resource["id"], 0))
        under_way = (starts <= ticks) & (ticks < calendar.after(starts, self.length[id]))
        # In a break, the amount is that of the last minute worked.
        done = calendar.count(ticks + 1) - 1 - calendar.count(starts)
        if not resource.get("held_in_breaks"):
            under_way &= calendar.works[ticks + MARGIN]
        for (since, amount), (until, _) in itertools.pairwise([*steps, [10**6, 0]]):
            if amount:
                yield amount, _bits(under_way & (60 * since <= done) & (done < 60 * until))

    def _resources_hold(self, newest):
        for resource in self.project["resources"]:
            capacity = np.zeros_like(self.oracle.ticks)
            for since, level in _steps(resource["capacity"]):
                capacity[self.oracle.ticks >= (self.oracle.time(since) if since else 0)] = level
            options = [
                [(amount, id, bits) for amount, bits in self._pieces(id, resource)]
                + [None] * (id != newest)
                for id in self.rows
            ]
            for chosen in itertools.product(*options):
                held = [each for each in chosen if each]
                short = _bits((capacity < sum(amount for amount, _, _ in held))[None, :])
                if short.any():
                    together = reduce(np.bitwise_and, (bits[self.rows[id]] for _, id, bits in held))
                    yield ~(together & short).any(axis=1)

    def _setups_hold(self):
        oracle, ends = self.oracle, self._ends_of_work()
        starts = {id: self._point(id, 0, True) for id in self.rows}
        for resource in self.project["resources"]:
            calendar = oracle.calendars.get(resource.get("calendar"), oracle.own)
            for first, second, setup, is_next in successions(
                resource, oracle.by_id, self.work, starts
            ):
                yield ~is_next | (starts[second] >= calendar.after(ends[first], 60 * setup))

    def _storages_hold(self):
        for storage in self.project["storages"]:
            events = [
                (self.oracle.moment(self._point(id, share, True)), amount)
                for id, work in self.work.items()
                for field, share in (("at_start", 0), ("at_finish", 1))
                if (amount := work.get(field, {}).get(storage["id"]))
            ]
            for time in [self.oracle.moment(0), *(when for when, _ in events)]:
                level = storage["initial"] + sum(amount * (when <= time) for when, amount in events)
                if storage.get("min", 0) is not None:
                    yield level >= storage.get("min", 0)
                if storage.get("max") is not None:
                    yield level <= storage["max"]


def _bits(table):
    padded = np.pad(table, ((0, 0), (0, -table.shape[1] % 64)))
    return np.packbits(padded, axis=1).view(np.uint64)
