"""What all commands share: their flags, their output and their exit statuses."""

import gc
import json
import sys
import warnings
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any, NoReturn, TypeVar

import click

from lagnet.api.results import Result, check_output
from lagnet.engines import ENGINES
from lagnet.engines.objective import OBJECTIVES
from lagnet.formats import FORMATS
from lagnet.formats.lagnet_json import dumps
from lagnet.model.errors import InputError, LagnetError, LagnetWarning
from lagnet.report.text import printable

ANSWERED, INFEASIBLE, BAD_INPUT, NOT_FOUND, INTERRUPTED = 0, 1, 2, 3, 130
FILE = click.Path(path_type=Path, readable=False)

_MOST_WARNINGS_SHOWN = 20
_Command = TypeVar("_Command", bound=Callable[..., Any])


class Commands(click.Group):
    """Turns lagnet's errors and warnings into lines on standard error."""

    def invoke(self, ctx: click.Context) -> Any:
        # A large project is many small objects without cycles, and collecting costs a tenth.
        gc.set_threshold(100_000)
        for stream in (sys.stdout, sys.stderr):
            if hasattr(stream, "reconfigure"):
                stream.reconfigure(errors="backslashreplace")
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("always", LagnetWarning)
                warnings.showwarning = lambda message, *_, **__: _tell("Warning", str(message))
                return super().invoke(ctx)
        except LagnetError as error:
            _tell("Error", str(error))
            ctx.exit(BAD_INPUT)
        except MemoryError:
            _tell("Error", "there is not enough memory for this project.")
            ctx.exit(BAD_INPUT)
        except KeyboardInterrupt:
            ctx.exit(INTERRUPTED)


def _tell(kind: str, text: str) -> None:
    click.echo(f"{kind}: {printable(text)}", err=True)


def _pairs(_: object, option: click.Parameter, given: tuple[str, ...]) -> dict[str, Any]:
    pairs: dict[str, Any] = {}
    for text in given:
        name, equals, value = (
            text.rpartition("=") if option.name == "capacity" else text.partition("=")
        )
        try:
            pairs[name.strip()] = float(value) if option.name == "capacity" else value
        except ValueError:
            equals = ""
        if not equals:
            raise click.BadParameter(f"expected {option.metavar}, not {printable(text)!r}.")
    return pairs


_READING: dict[str, dict[str, Any]] = {
    "format": {"metavar": "NAME", "help": f"Read as one of: {', '.join(FORMATS)}."},
    "start": {"metavar": "DATE", "help": "Start on this date. Plain numbers become working days."},
    "capacity": {"metavar": "NAME=NUMBER", "help": "Set a resource's capacity. Repeatable."},
    "project": {"metavar": "NAME", "help": "Take only this project of an XER file."},
    "sheet": {"metavar": "NAME", "help": "The sheet that holds the tasks."},
    "column": {"metavar": "FIELD=HEADER", "help": "Say what a column holds. Repeatable."},
    "decimal": {"metavar": "MARK", "help": "A table's decimal mark: . or ,"},
    "encoding": {"metavar": "NAME", "help": "The text encoding, such as cp1251."},
}


def reading(command: _Command) -> _Command:
    """Add the flags that say how to read a project. Each is a keyword of `read`."""
    for name, settings in reversed(_READING.items()):
        paired: dict[str, Any] = (
            {"multiple": True, "callback": _pairs} if "=" in settings["metavar"] else {}
        )
        command = click.option(f"--{name}", **settings, **paired)(command)
    return command


def take_reading(options: dict[str, Any]) -> dict[str, Any]:
    """Remove and return the values of the flags that `reading` adds."""
    return {name: options.pop(name) for name in _READING}


def value_of(text: str) -> Any:
    """Return a number, or true or false, if the text is one."""
    try:
        return json.loads(text)
    except ValueError:
        return text


def _settings(_: object, __: object, given: tuple[str, ...]) -> dict[str, Any]:
    return {name: value_of(value or "true") for name, _, value in (x.partition("=") for x in given)}


def searching(command: _Command) -> _Command:
    """Add the flags that say how to solve. Each is a keyword of `solve`."""
    shown = partial(click.option, show_default=True)
    options = (
        shown("--engine", type=click.Choice(("auto", *ENGINES)), default="auto"),
        shown("--objective", type=click.Choice(OBJECTIVES), default="makespan"),
        shown("--time-limit", type=float, default=60, metavar="SECONDS"),
        shown("--seed", default=0),
        click.option(
            "--option",
            "options",
            multiple=True,
            callback=_settings,
            metavar="NAME=VALUE",
            help="A setting of the engine. Repeatable.",
        ),
    )
    for option in reversed(options):
        command = option(command)
    return command


def answering(command: _Command) -> _Command:
    """Add the flags that say where the result goes."""
    command = click.option("--json", "as_json", is_flag=True, help="Print the result as JSON.")(
        command
    )
    return click.option(
        "-o",
        "--output",
        "outputs",
        type=FILE,
        multiple=True,
        metavar="FILE",
        help="Also write the result to FILE, in the form that its extension names. Repeatable.",
    )(command)


def check_outputs(outputs: Sequence[Path], *inputs: Path) -> None:
    for path in outputs:
        check_output(path)
        if any(path.resolve() == each.resolve() for each in inputs):
            raise InputError("this is an input, and the result would replace it.", str(path))


def finish(result: Result, as_json: bool, outputs: Sequence[Path], status: int) -> NoReturn:
    for text in result.warnings[:_MOST_WARNINGS_SHOWN]:
        _tell("Warning", text)
    if len(result.warnings) > _MOST_WARNINGS_SHOWN:
        _tell("Warning", f"--json lists all {len(result.warnings):,} warnings.")
    try:
        for path in outputs:
            result.write(path)
    finally:
        click.echo(dumps(result.to_dict()).encode() if as_json else f"{result}\n", nl=False)
    raise click.exceptions.Exit(status)
