"""Project scheduling with time lags, resources, alternatives and uncertain durations.

The names in `__all__` are public. Every submodule is private.
"""

from lagnet.api.analysis import analyze
from lagnet.api.checking import check
from lagnet.api.distances import Distances, distances
from lagnet.api.files import read, write
from lagnet.api.ranges import ranges
from lagnet.api.results import AnalyzeResult, CheckResult, RangesResult, SolveResult
from lagnet.api.solving import solve
from lagnet.model.answers import Progress
from lagnet.model.builder import ProjectBuilder
from lagnet.model.errors import InputError, LagnetError, LagnetWarning, UnsupportedError
from lagnet.model.merging import merge
from lagnet.model.project import Project

__all__ = [
    "AnalyzeResult",
    "CheckResult",
    "Distances",
    "InputError",
    "LagnetError",
    "LagnetWarning",
    "Progress",
    "Project",
    "ProjectBuilder",
    "RangesResult",
    "SolveResult",
    "UnsupportedError",
    "analyze",
    "check",
    "distances",
    "merge",
    "ranges",
    "read",
    "solve",
    "write",
]
