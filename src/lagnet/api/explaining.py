"""Why an activity sits where it does."""

from lagnet.api.results import Result
from lagnet.errors import InputError
from lagnet.model.project import position_of
from lagnet.model.python_values import as_id
from lagnet.report.text import printable


def why(result: Result, id: str | int) -> str:
    """Return in words the chain of links, releases, calendars and resources that holds it.

    Args:
        result: After `solve` the chain is about the schedule, and otherwise about the early times.
        id: The activity.

    >>> from lagnet import ProjectBuilder, solve
    >>> builder = ProjectBuilder().activity("a", 3, release=2).activity("b", 1).link("a", "b")
    >>> print(why(solve(builder.build()), "b"))
    Why "b" is where it is:
      1. "b" must start no earlier than "a" finishes.
      2. "a" cannot start before its release, at 2.
    """
    from lagnet.explain.why import holds_of, in_words

    if not isinstance(result, Result):
        raise InputError(f"expected a result, not {type(result).__name__}.")
    position_of(result.project, key := str(as_id(id)))
    if (times := result._times()) is None:
        return "There is no schedule to explain."
    return "\n".join(map(printable, in_words(times, holds_of(times), key).split("\n")))
