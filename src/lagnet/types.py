"""The types of the rows and parts that results hold, for annotations and `isinstance`."""

from lagnet.answers.analysis import Difference, StartLag, Times
from lagnet.answers.capacities import CurvePoint, Sized
from lagnet.answers.conflicts import (
    Alternative,
    FirstConflict,
    ForbiddenSet,
    ForcedOrder,
    Measures,
    StorageSet,
    Window,
)
from lagnet.answers.judgement import Violation
from lagnet.answers.ranges import Cut, DateKept, Durations, FuzzyTimes, RangeTimes
from lagnet.answers.risk import ActivityRisk, DateChance, MilestoneRisk, Percentiles, SamplingError
from lagnet.answers.solution import Placement, Statistics
from lagnet.answers.verdict import Reason, Rule

__all__ = [
    "ActivityRisk",
    "Alternative",
    "CurvePoint",
    "Cut",
    "DateChance",
    "DateKept",
    "Difference",
    "Durations",
    "FirstConflict",
    "ForbiddenSet",
    "ForcedOrder",
    "FuzzyTimes",
    "Measures",
    "MilestoneRisk",
    "Percentiles",
    "Placement",
    "RangeTimes",
    "Reason",
    "Rule",
    "SamplingError",
    "Sized",
    "StartLag",
    "Statistics",
    "StorageSet",
    "Times",
    "Violation",
    "Window",
]
