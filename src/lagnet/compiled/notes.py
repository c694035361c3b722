"""What of a project with dates plays no part in its instance, in words."""

from collections.abc import Iterator

from lagnet.calendars.dates import minutes
from lagnet.errors import listed
from lagnet.model.project import label
from lagnet.model.setups import longest_after, setup_calendar, with_setups
from lagnet.model.tasks import FINISH, DatedProject


def left_out(dated: DatedProject) -> Iterator[str]:
    users = [
        label(task.activity)
        for at, task in enumerate(dated.tasks)
        if task.work.use and dated.is_rolled_up(at)
    ]
    if users:
        yield f"The resources of summaries and levels of effort are not levelled: {listed(users)}."
    yield from _setups_after_finished_work(dated)


def _setups_after_finished_work(dated: DatedProject) -> Iterator[str]:
    for resource in with_setups(dated.project):
        finished = [
            (task.fixed[FINISH], at)
            for at, task in enumerate(dated.tasks)
            if task.finished and task.fixed and task.work.use.get(resource.id)
        ]
        if not finished:
            continue
        finish, at = max(finished)
        task, count = (
            dated.tasks[at],
            dated.calendars[setup_calendar(dated.project, resource)].count,
        )
        longest = longest_after(resource, task.activity)
        if longest and count(finish) + minutes(longest) > count(task.scope.data_date):
            yield (
                f"No setup of {label(resource)} is counted after {label(task.activity)}, which is "
                'finished. Give its next user a "release" if that needs one.'
            )
