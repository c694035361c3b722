"""The commands."""

import json
from pathlib import Path
from typing import Any

import click

import lagnet
from lagnet.cli import output
from lagnet.cli.batch import batch
from lagnet.cli.output import FILE, answering, reading, searching
from lagnet.model.documents import json_schema
from lagnet.report.progress import search_progress
from lagnet.timing.views import VIEWS
from lagnet.uncertainty.bounds import METHODS

_STATUSES = {"infeasible": output.INFEASIBLE, "unknown": output.NOT_FOUND}
Paths = tuple[Path, ...]


@click.group(cls=output.Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="lagnet")
def main() -> None:
    """Schedule projects with time lags, resources, alternatives and uncertain durations.

    Exit status: 0 answered; 1 infeasible, or the schedule breaks a rule; 2 bad input or not
    supported; 3 no schedule found in time; 130 interrupted.
    """


main.add_command(batch)


@main.command()
@click.argument("files", metavar="FILE...", type=FILE, nargs=-1, required=True)
@searching
@click.option("--workers", type=int, help="Threads to search with.  [default: all cores]")
@click.option("--warm-start", type=FILE, metavar="SCHEDULE", help="A schedule to start from.")
@reading
@answering
def solve(files: Paths, as_json: bool, outputs: Paths, **options: Any) -> None:
    """Find the best schedule within the resources.

    Several files are merged into one project that shares their resources.
    """
    output.check_outputs(outputs, *files)
    project = _read_all(files, output.take_reading(options))
    with search_progress(options["objective"]) as on_progress:
        result = lagnet.solve(project, on_progress=on_progress, **options)
    status = output.INTERRUPTED if result.interrupted else _STATUSES.get(result.status, 0)
    output.finish(result, as_json, outputs, status)


def _read_all(files: Paths, how_to_read: dict[str, Any]) -> lagnet.Project:
    projects = [lagnet.read(path, **how_to_read) for path in files]
    if len(projects) == 1:
        return projects[0]
    names = [each.name or path.stem for each, path in zip(projects, files, strict=True)]
    if len(set(names)) < len(names):
        names = [path.stem for path in files]
    if len(set(names)) < len(names):
        names = [f"{name}-{number}" for number, name in enumerate(names, 1)]
    return lagnet.merge(dict(zip(names, projects, strict=True)))


@main.command()
@click.argument("file", type=FILE)
@click.option("--compare", is_flag=True, help="List the dates that differ from the file's own.")
@reading
@answering
def analyze(file: Path, compare: bool, as_json: bool, outputs: Paths, **how_to_read: Any) -> None:
    """Give early and late times, floats and critical paths, with resources ignored."""
    output.check_outputs(outputs, file)
    result = lagnet.analyze(lagnet.read(file, **how_to_read), compare=compare)
    output.finish(result, as_json, outputs, _STATUSES.get(result.status, output.ANSWERED))


@main.command()
@click.argument("file", type=FILE)
@click.option(
    "--spread", metavar="SHARE", help="0.2 or 20%: durations without a range may grow so."
)
@click.option("--method", type=click.Choice(METHODS), default="auto", show_default=True)
@click.option("--time-limit", type=float, default=60, show_default=True, metavar="SECONDS")
@click.option("--workers", type=int, help="Threads to search with.  [default: all cores]")
@click.option("--fuzzy", is_flag=True, help="Add how possible and necessary criticality is.")
@click.option("--durations-for", multiple=True, metavar="ID", help="Show what attains its bounds.")
@click.option("--paths", default=0, metavar="N", help="List so many paths that can be critical.")
@reading
@answering
def ranges(file: Path, as_json: bool, outputs: Paths, **options: Any) -> None:
    """Give the ranges of times and floats when durations are uncertain."""
    output.check_outputs(outputs, file)
    project = lagnet.read(file, **output.take_reading(options))
    result = lagnet.ranges(project, **options)
    status = output.INTERRUPTED if result.interrupted else _STATUSES.get(result.status, 0)
    output.finish(result, as_json, outputs, status)


@main.command()
@click.argument("file", type=FILE)
@click.option("--deadline", metavar="TIME", help="Deduce for schedules that end by then.")
@click.option("--tests", metavar="NAME,...", help="The consistency tests to run.  [default: all]")
@click.option("--limit", default=20, show_default=True, help="The most sets in each list.")
@click.option("--time-limit", type=float, default=10, show_default=True, metavar="SECONDS")
@reading
@answering
def conflicts(file: Path, tests: str | None, as_json: bool, outputs: Paths, **options: Any) -> None:
    """Show which activities compete, and what follows before any search."""
    output.check_outputs(outputs, file)
    project = lagnet.read(file, **output.take_reading(options))
    names = None if tests is None else tests.replace(",", " ").split()
    if options["deadline"] is not None:
        options["deadline"] = output.value_of(options["deadline"])
    result = lagnet.conflicts(project, tests=names, **options)
    output.finish(result, as_json, outputs, int(result.status == "infeasible"))


@main.command()
@click.argument("files", metavar="FILE...", type=FILE, nargs=-1, required=True)
@click.argument("schedule", type=FILE)
@reading
@answering
def check(files: Paths, schedule: Path, as_json: bool, outputs: Paths, **how_to_read: Any) -> None:
    """List every rule that a schedule breaks."""
    output.check_outputs(outputs, *files, schedule)
    result = lagnet.check(_read_all(files, how_to_read), schedule)
    output.finish(result, as_json, outputs, output.ANSWERED if result.valid else output.INFEASIBLE)


@main.command()
@click.argument("source", metavar="IN", type=FILE)
@click.argument("target", metavar="OUT", type=FILE)
@reading
def convert(source: Path, target: Path, **how_to_read: Any) -> None:
    """Write a project in the format that the extension of OUT names."""
    lagnet.write(lagnet.read(source, **how_to_read), target)


@main.command()
@click.argument("file", type=FILE)
@click.option(
    "--view", type=click.Choice(list(VIEWS)), default="activity-on-node", show_default=True
)
@reading
def network(file: Path, view: str, **how_to_read: Any) -> None:
    """Print the project's network as DOT, for Graphviz."""
    click.echo(lagnet.network(lagnet.read(file, **how_to_read), view).to_dot(), nl=False)


@main.command()
@click.argument("size", type=int)
@click.argument("target", metavar="OUT", type=FILE)
@click.option("--order-strength", default=0.5, show_default=True)
@click.option("--resource-factor", default=0.75, show_default=True)
@click.option("--resource-strength", default=0.3, show_default=True)
@click.option("--maximum-lags", default=0.0, show_default=True, help="The share of links with one.")
@click.option("--resources", default=4, show_default=True)
@click.option("--storages", default=0, show_default=True)
@click.option("--choices", default=0, show_default=True)
@click.option("--longest", default=10, show_default=True, help="The longest duration.")
@click.option("--seed", default=0, show_default=True)
def generate(size: int, target: Path, **options: Any) -> None:
    """Write a random project of SIZE activities."""
    lagnet.write(lagnet.generate(size, **options), target)


@main.command()
def schema() -> None:
    """Print the JSON Schema of the project file."""
    click.echo(json.dumps(json_schema(), indent=2))
