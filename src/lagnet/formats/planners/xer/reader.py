"""From the tables of an XER file to a project."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any, TypeVar

from msgspec.structs import replace

from lagnet.calendars.dates import hours, minute_of
from lagnet.calendars.definitions import Calendars, as_calendar
from lagnet.calendars.records import Calendar
from lagnet.calendars.working_time import combined
from lagnet.errors import InputError, listed, one_of, quoted
from lagnet.formats.planners.assignments import Assignments, units
from lagnet.formats.planners.omissions import CONSTRAINT_CODES, Omissions
from lagnet.formats.planners.xer.calendars import USUAL_WEEK, calendar_of
from lagnet.formats.planners.xer.tables import Row, tables
from lagnet.formats.source import Source
from lagnet.model.planning import Actual, Constraint, Heading, Kind, Options, Stored, Subproject
from lagnet.model.project import Activity, Level, Link, LinkType, Project

_Value = TypeVar("_Value")
_KINDS: dict[str, Kind] = {
    "": "task",
    "TT_Task": "task",
    "TT_Rsrc": "task",
    "TT_Mile": "start_milestone",
    "TT_FinMile": "finish_milestone",
    "TT_LOE": "level_of_effort",
    "TT_WBS": "wbs_summary",
}
_TYPES: dict[str, LinkType] = {"PR_FS": "FS", "PR_SS": "SS", "PR_FF": "FF", "PR_SF": "SF"}
_LAG_CALENDARS: dict[str, Any] = {
    "": "predecessor",
    "rcal_Predecessor": "predecessor",
    "rcal_Successor": "successor",
    "rcal_ProjDefault": "project",
    "rcal_24Hour": "elapsed",
}
_FLOATS: dict[str, Any] = {"FT_SS": "start", "FT_Min": "smaller"}
_STORED = ("early_start_date", "early_end_date", "late_start_date", "late_end_date")


def _coded(row: Row, column: str, codes: Mapping[str, _Value]) -> _Value:
    if row[column] not in codes:
        raise row.error(
            column, f"{quoted(row[column])} is none of {listed(filter(None, codes), 12)}."
        )
    return codes[row[column]]


def _by(rows: list[Row], column: str) -> dict[str, Row]:
    found: dict[str, Row] = {}
    for row in rows:
        if (first := found.setdefault(row[column], row)) is not row:
            raise row.error(column, f"{quoted(row[column])} is also that of line {first.line}.")
    return found


class Reader:
    def __init__(self, source: Source) -> None:
        self._hints = source.hints
        self._tables = tables(source)
        self._omitted = Omissions()
        self._projects = _by(self._tables["PROJECT"], "proj_id")
        self._options = {row["proj_id"]: row for row in self._tables["SCHEDOPTIONS"]}
        self._tasks = _by(self._tables["TASK"], "task_id")
        rows = _by(self._tables["CALENDAR"], "clndr_id")
        self._calendars = {id: calendar_of(row, set(rows)) for id, row in rows.items()}
        self._day_hours = {id: row.number("day_hr_cnt") for id, row in rows.items()}
        self._default = next((id for id, row in rows.items() if row["default_flag"] == "Y"), "")
        self._names = {id: row.text("proj_short_name") or id for id, row in self._projects.items()}
        if (wanted := self._hints.project) is not None:
            one_of("project", wanted, self._names.values())
        self._ids = self._visible_ids()
        self._assignments = Assignments()
        self._resource_calendars: dict[str, list[str]] = defaultdict(list)

    def _prefix(self, project: str) -> str:
        several = len(self._projects) > 1 and self._hints.project is None
        return f"{self._names[project]}/" if several else ""

    def _visible_ids(self) -> dict[str, str]:
        ids: dict[str, str] = {}
        rows: dict[str, Row] = {}
        for key, row in self._tasks.items():
            if (project := row["proj_id"]) not in self._projects:
                raise row.error("proj_id", f"the table PROJECT has no {quoted(project)}.")
            if self._hints.project in (None, self._names[project]):
                id = ids[key] = self._prefix(project) + (row.text("task_code") or key)
                if (first := rows.setdefault(id, row)) is not row:
                    raise row.error("task_code", f"{quoted(id)} is also that of line {first.line}.")
        if not ids:
            raise InputError("the file has no activities.")
        return ids

    def project(self) -> Project:
        self._read_assignments()
        resources = self._assignments.settle(self._hints.capacity, unlimited=True)
        keys = [self._tasks[key]["proj_id"] for key in self._ids]
        scopes = {key: self._scope(self._projects[key]) for key in dict.fromkeys(keys)}
        main = scopes[max(scopes, key=keys.count)]
        headings = self._headings(set(scopes))
        activities = tuple(self._activities(scopes, headings))
        links = tuple(self._links())
        self._omitted.warn()
        needed = {x.calendar for x in activities} | {x.calendar for x in scopes.values()}
        while bases := {self._calendars[id].base for id in needed if id} - needed:
            needed |= bases
        several = len(scopes) > 1
        return Project(
            activities,
            links,
            resources,
            name="" if several else main.id,
            start=min(each.start or "" for each in scopes.values()),
            data_date=None if several else main.data_date,
            due=None if several else main.due,
            calendar=main.calendar,
            calendars=tuple(each for id, each in self._calendars.items() if id in needed),
            options=main.options or Options(),
            subprojects=tuple(scopes.values()) if several else (),
            headings=tuple(headings.values()),
        )

    def _calendar(self, id: str, otherwise: str, who: str) -> str:
        if id in self._calendars:
            return id
        if id:
            self._omitted.note(f"The calendar {id} is not in the file, so the default is used", who)
        if otherwise not in self._calendars:
            otherwise = "default"
            self._calendars[otherwise] = Calendar(otherwise, week=USUAL_WEEK)
            self._omitted.note("The file has no calendar, so work is 8 to 16 on weekdays", who)
        return otherwise

    def _scope(self, row: Row) -> Subproject:
        name = self._names[row["proj_id"]]
        start, data_date = row.date("plan_start_date"), row.date("last_recalc_date")
        if not (start or data_date):
            raise row.error("plan_start_date", "the project has no start and no data date.")
        calendar = self._calendar(row["clndr_id"], self._default, name)
        given = self._options.get(row["proj_id"]) or Row("SCHEDOPTIONS", 0, {}, [])
        logic: Any = "retained_logic"
        if given["sched_retained_logic"] == "N":
            logic = (
                "progress_override" if given["sched_progress_override"] == "Y" else "actual_dates"
            )
        if logic == "actual_dates":
            self._omitted.note('The option "actual dates" is treated as retained logic', name)
        if len(self._projects) > 1 and given["sched_use_project_end_date_for_float"] == "N":
            self._omitted.note("Floats count from each project's own finish, not the last", name)
        options = Options(
            "p6",
            _coded(given, "sched_calendar_on_relationship_lag", _LAG_CALENDARS),
            "progress_override" if logic == "progress_override" else "retained_logic",
            "actual_start" if given["sched_lag_early_start_flag"] == "N" else "early_start",
            _FLOATS.get(given["sched_float_type"], "finish"),
            given["sched_open_critical_flag"] == "Y",
            hours_per_day=min(units(abs(self._day_hours.get(calendar) or 8)), 24) or 8,
        )
        return Subproject(
            name, start or data_date, data_date, row.date("plan_end_date"), calendar, options
        )

    def _headings(self, projects: set[str]) -> dict[str, Heading]:
        rows = [row for row in self._tables["PROJWBS"] if row["proj_id"] in projects]
        keys = {row["wbs_id"] for row in rows}
        return {
            row["wbs_id"]: Heading(
                f"wbs {row['wbs_id']}",
                row.text("wbs_name") or row.text("wbs_short_name"),
                f"wbs {row['parent_wbs_id']}" if row["parent_wbs_id"] in keys else None,
            )
            for row in sorted(rows, key=lambda row: row.number("seq_num") or 0)
        }

    def _read_assignments(self) -> None:
        rates = defaultdict(list)
        for row in self._tables["RSRCRATE"]:
            level = units(max(row.number("max_qty_per_hr") or 0, 0))
            rates[row["rsrc_id"]].append((row.date("start_date") or "", level))
        ids, calendars = {}, {}
        for key, row in _by(self._tables["RSRC"], "rsrc_id").items():
            if row["rsrc_type"] != "RT_Mat":
                steps = sorted(dict(rates[key]).items())
                limit: Level | None = steps[0][1] if steps else None
                if len({level for _, level in steps}) > 1:
                    limit = ((0, steps[0][1]), *steps[1:])
                name = row.text("rsrc_short_name") or key
                ids[key] = self._assignments.declare(name, row.text("rsrc_name"), limit)
                calendars[key] = row["clndr_id"]
        for row in self._tables["TASKRSRC"]:
            if row["rsrc_id"] in ids and (id := self._ids.get(row["task_id"])):
                rate = row.number("remain_qty_per_hr")
                rate = row.number("target_qty_per_hr") if rate is None else rate
                self._assignments.assign(id, ids[row["rsrc_id"]], rate or 0)
                if calendars[row["rsrc_id"]] in self._calendars:
                    self._resource_calendars[id].append(calendars[row["rsrc_id"]])
                if row.number("relag_drtn_hr_cnt") or row["curv_id"]:
                    self._omitted.note("Lags and curves of assignments are not honoured", id)

    def _activities(
        self, scopes: dict[str, Subproject], headings: dict[str, Heading]
    ) -> Iterator[Activity]:
        for key, id in self._ids.items():
            row = self._tasks[key]
            scope, kind = scopes[row["proj_id"]], _coded(row, "task_type", _KINDS)
            calendar = self._calendar(row["clndr_id"], scope.calendar or "", id)
            if row["task_type"] == "TT_Rsrc" and (own := self._resource_calendars[id]):
                calendar = self._of_resources(own, id)
            planned, left = row.hours("target_drtn_hr_cnt"), row.hours("remain_drtn_hr_cnt")
            if planned is None and left is None and kind == "task":
                raise row.error("remain_drtn_hr_cnt", "the activity has no duration.")
            if min(planned or 0, left or 0) < 0:
                raise row.error("remain_drtn_hr_cnt", "a duration cannot be negative.")
            left = 0 if kind.endswith("milestone") else (planned or 0) if left is None else left
            actual = self._actual(row, left)
            stored = [row.date(column) for column in _STORED]
            activity = Activity(
                id,
                planned if actual and planned and not kind.endswith("milestone") else left,
                row.text("task_name"),
                self._assignments.use.get(id, {}),
                kind=kind,
                parent=headings[row["wbs_id"]].id if row["wbs_id"] in headings else None,
                calendar=None if calendar == scope.calendar else calendar,
                project=scope.id if len(scopes) > 1 else None,
                constraints=tuple(self._constraints(row)),
                actual=actual,
                stored=Stored(*stored) if any(stored) else None,
            )
            if row["expect_end_date"] and not (actual and actual.finish):
                activity = self._expected(row, activity, calendar, scope)
            yield activity

    def _of_resources(self, calendars: list[str], who: str) -> str:
        id = "+".join(sorted(set(calendars)))
        if len(set(calendars)) > 1:
            self._omitted.note("Work goes on whenever any of the resources' calendars works", who)
        if id not in self._calendars:
            known = Calendars(self._calendars.values())
            time = combined([known[each] for each in calendars], all_work=False)
            self._calendars[id] = as_calendar(id, "", time)
        return id

    def _actual(self, row: Row, left: float) -> Actual | None:
        start, finish = row.date("act_start_date"), row.date("act_end_date")
        if row["status_code"] == "TK_NotStart" or not (start := start or finish):
            if row["status_code"] in ("TK_Active", "TK_Complete"):
                raise row.error("act_start_date", "the activity has begun, but has no actual date.")
            return None
        if finish or row["status_code"] == "TK_Complete":
            return Actual(start, max(finish or start, start))
        return Actual(start, remaining=left, resume=row.date("resume_date"))

    def _constraints(self, row: Row) -> Iterator[Constraint]:
        for suffix in ("", "2"):
            if row[f"cstr_type{suffix}"]:
                kind = _coded(row, f"cstr_type{suffix}", CONSTRAINT_CODES)
                if kind == "as_late_as_possible":
                    yield Constraint(kind)
                elif date := row.date(f"cstr_date{suffix}"):
                    yield Constraint(kind, date)
                else:
                    raise row.error(f"cstr_date{suffix}", "the constraint has no date.")
        given = self._options.get(row["proj_id"])
        if not given or given["sched_outer_depend_type"] != "SD_None":
            if date := row.date("external_early_start_date"):
                yield Constraint("start_on_or_after", date)
            if date := row.date("external_late_end_date"):
                yield Constraint("finish_on_or_before", date)

    def _expected(self, row: Row, activity: Activity, calendar: str, scope: Subproject) -> Activity:
        """Work under way lasts until its expected finish. P6 has set other durations already."""
        given = self._options.get(row["proj_id"])
        if given and given["sched_use_expect_end_flag"] == "N":
            return activity
        if not (activity.actual and scope.data_date):
            self._omitted.note(
                "The remaining duration stands in for the expected finish", activity.id
            )
            return activity
        time = Calendars(self._calendars.values())[calendar]
        since = minute_of(max(scope.data_date, activity.actual.resume or ""))
        left = time.count(minute_of(row["expect_end_date"])) - time.count(since)
        return replace(activity, actual=replace(activity.actual, remaining=hours(max(left, 0))))

    def _links(self) -> Iterator[Link]:
        for row in self._tables["TASKPRED"]:
            keys = (row["pred_task_id"], row["task_id"])
            first, second = (self._ids.get(key) for key in keys)
            if first is None or second is None:
                if first or second or self._hints.project is None:
                    who = first or second or f"line {row.line}"
                    self._omitted.note("Links to activities that are not here are left out", who)
                continue
            projects = [self._tasks[key]["proj_id"] for key in keys]
            given = self._options.get(projects[1])
            if (
                projects[0] != projects[1]
                and given
                and given["sched_outer_depend_type"] == "SD_None"
            ):
                continue
            kind = row["pred_type"][:5]
            yield Link(
                first,
                second,
                _TYPES.get(kind) or _coded(row, "pred_type", _TYPES),
                row.hours("lag_hr_cnt") or 0,
            )
