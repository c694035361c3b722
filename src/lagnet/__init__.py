"""Project scheduling with time lags, resources, alternatives and uncertain durations.

The names in `__all__` are public, and those of `lagnet.types`. Every other submodule is private.
"""

from lagnet import types as types
from lagnet.answers.solution import Progress
from lagnet.api.analysis import analyze
from lagnet.api.capacities import capacities
from lagnet.api.checking import check
from lagnet.api.conflicts import conflicts, measures
from lagnet.api.distances import Distances, distances
from lagnet.api.execution_sets import ExecutionSets, execution_sets
from lagnet.api.explaining import why
from lagnet.api.files import read, write
from lagnet.api.generating import generate, select
from lagnet.api.networks import ProjectNetwork, network
from lagnet.api.ranges import ranges
from lagnet.api.results import (
    AnalyzeResult,
    CapacitiesResult,
    CheckResult,
    ConflictsResult,
    RangesResult,
    RiskResult,
    SolveResult,
)
from lagnet.api.risk import risk
from lagnet.api.root_bounds import root_bounds
from lagnet.api.solving import solve
from lagnet.batch import solve_batch
from lagnet.batch.jobs import BatchRow
from lagnet.errors import InputError, LagnetError, LagnetWarning, UnsupportedError
from lagnet.model.builder import ProjectBuilder
from lagnet.model.project import Project
from lagnet.transforms.merging import merge
from lagnet.transforms.reductions import (
    constant_capacities,
    constant_demands,
    exactly_one_choices,
    preemptive,
    resources_as_storages,
    storage_floors,
)

__version__ = "0.1.0"

__all__ = [
    "AnalyzeResult",
    "BatchRow",
    "CapacitiesResult",
    "CheckResult",
    "ConflictsResult",
    "Distances",
    "ExecutionSets",
    "InputError",
    "LagnetError",
    "LagnetWarning",
    "Progress",
    "Project",
    "ProjectBuilder",
    "ProjectNetwork",
    "RangesResult",
    "RiskResult",
    "SolveResult",
    "UnsupportedError",
    "analyze",
    "capacities",
    "check",
    "conflicts",
    "constant_capacities",
    "constant_demands",
    "distances",
    "exactly_one_choices",
    "execution_sets",
    "generate",
    "measures",
    "merge",
    "network",
    "preemptive",
    "ranges",
    "read",
    "resources_as_storages",
    "risk",
    "root_bounds",
    "select",
    "solve",
    "solve_batch",
    "storage_floors",
    "why",
    "write",
]
