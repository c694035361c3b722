import os
import random
import signal
from pathlib import Path

import pytest
from hypothesis import settings

import lagnet

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--times", type=int, default=1, help="run so many times more random projects")


@pytest.fixture
def seeds(request):
    """Return the seeds of a random test: `count` of them, or more under --times."""
    return lambda count: range(count * request.config.getoption("--times"))


@pytest.fixture(scope="session")
def shared():
    """The folder of public benchmarks and planners' files, which is not part of the project."""
    folder = Path(__file__).parents[2] / "shared"
    if not folder.is_dir():
        reason = "the benchmark and planner files are not in ../shared"
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
    return folder


@pytest.fixture(scope="session")
def hard_project():
    """Forty activities packed into four resources: schedules come at once, and no proof does."""
    rng = random.Random(1)
    builder = lagnet.ProjectBuilder()
    for resource in "wxyz":
        builder.resource(resource, 23)
    for number in range(40):
        use = {resource: rng.randint(1, 10) for resource in "wxyz"}
        builder.activity(str(number), rng.randint(1, 10), use=use)
    return builder.build()


@pytest.fixture(autouse=True)
def ctrl_c_raises():
    """A shell starts a background job with Ctrl-C ignored, which would stall the tests of it."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)
