"""The flags that several commands share. Each table is keyed by the keyword that a flag gives."""

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import click

from lagnet.engines import ENGINES
from lagnet.formats import FORMATS
from lagnet.model.objectives import OBJECTIVES
from lagnet.report.text import printable

FILE = click.Path(path_type=Path, readable=False)
Paths = tuple[Path, ...]
Flags = dict[str, dict[str, Any]]

_Command = TypeVar("_Command", bound=Callable[..., Any])


def value_of(text: str) -> Any:
    """Return a number, or true or false, if the text is one."""
    try:
        return json.loads(text)
    except ValueError:
        return text


def _pairs(metavar: str, help: str) -> dict[str, Any]:
    def parse(_: object, __: object, given: tuple[str, ...]) -> dict[str, Any]:
        pairs = {}
        for text in given:
            name, equals, value = (
                text.rpartition("=") if "NUMBER" in metavar else text.partition("=")
            )
            if not equals:
                raise click.BadParameter(f'expected {metavar}, not "{printable(text)}".')
            pairs[name.strip()] = value if "HEADER" in metavar else value_of(value)
        return pairs

    return {"metavar": metavar, "help": f"{help} Repeatable.", "multiple": True, "callback": parse}


def time_limit(seconds: int) -> Flags:
    help = "Then give the best answer so far."
    return {"time_limit": {"type": float, "default": seconds, "metavar": "SECONDS", "help": help}}


WORKERS: Flags = {
    "workers": {"type": int, "metavar": "N", "show_default": "all cores", "help": "Threads."}
}
SEED: Flags = {
    "seed": {"default": 0, "help": "With one worker, the same seed takes the same course."}
}
SEARCHING: Flags = {
    "objective": {
        "default": "makespan",
        "metavar": "NAME,...",
        "help": f"{', '.join(OBJECTIVES)}. A list puts the most important first, and an entry may "
        "be a sum, as in 2*tardiness+earliness.",
    },
    **time_limit(60),
    "engine": {"type": click.Choice(("auto", *ENGINES)), "default": "auto"},
    "options": {"names": ["--option"], **_pairs("NAME=VALUE", "A setting of the engine.")},
    **SEED,
}
ESTIMATING: Flags = {
    "spread": {
        "metavar": "SHARE",
        "help": "How much longer durations without a range may be, as in 20%; or how much shorter "
        "and longer, as in -10%,+30%.",
    },
    "estimates": {
        "type": FILE,
        "metavar": "TABLE",
        "help": "Three-point estimates by id, heading or resource.",
    },
    "schedule": {
        "type": FILE,
        "metavar": "FILE",
        "help": "A schedule whose order on the resources is kept.",
    },
}
ANSWERING: Flags = {
    "outputs": {
        "names": ["-o", "--output"],
        "type": FILE,
        "multiple": True,
        "metavar": "FILE",
        "help": "Also write .html, .svg, .json, .csv, .xlsx, .xml, .xer or .txt. Repeatable.",
    },
    "as_json": {"names": ["--json"], "is_flag": True, "help": "Print the result as JSON."},
    "whole": {
        "names": ["--all"],
        "is_flag": True,
        "help": "Print every row and column, as a pipe or a file gets them.",
    },
    "critical": {"is_flag": True, "help": "Print only the critical activities, all of them."},
    "quiet": {"names": ["-q", "--quiet"], "is_flag": True, "help": "Print only the summary."},
}
HOLDING: Flags = {
    "hold": {
        "type": click.Choice(("constraints", "links")),
        "default": "constraints",
        "help": "What keeps the levelling in a .xer or .xml file that is written.",
    }
}
EXPLAINING: Flags = {
    "chart": {"is_flag": True, "help": "Print a chart in place of the table."},
    "why": {"multiple": True, "metavar": "ID", "help": "Say what holds this activity. Repeatable."},
}
LEVELLING: Flags = {
    "level": {
        "multiple": True,
        "metavar": "NAME",
        "help": "Level just this resource, or all. Repeatable.",
    },
    "no_level": {
        "multiple": True,
        "metavar": "NAME",
        "help": "Leave this resource out, or all. Repeatable.",
    },
    "deadline": {
        "metavar": "TIME",
        "callback": lambda _, __, text: None if text is None else value_of(text),
        "help": "The project must finish by then.",
    },
    "allow_fixed_clashes": {
        "is_flag": True,
        "help": "Leave the overloads among activities that cannot move, and level the rest.",
    },
}
READING: Flags = {
    "format": {"metavar": "NAME", "help": f"Read as one of: {', '.join(FORMATS)}."},
    "start": {"metavar": "DATE", "help": "Start on this date. Plain numbers become working days."},
    "capacity": _pairs("NAME=NUMBER", "Set a resource's capacity."),
    **LEVELLING,
    "project": {"metavar": "NAME", "help": "Take only this project of the file."},
    "sheet": {"metavar": "NAME", "help": "The sheet that holds the tasks."},
    "column": _pairs("FIELD=HEADER", "Say what a column holds."),
    "decimal": {"metavar": "MARK", "help": "A table's decimal mark: . or ,"},
    "date_order": {"metavar": "ORDER", "help": "A table's dates, where unclear: dmy, mdy or ymd."},
    "encoding": {"metavar": "NAME", "help": "The text encoding, such as cp1251."},
}


def add(*tables: Flags) -> Callable[[_Command], _Command]:
    def decorate(command: _Command) -> _Command:
        for keyword, given in reversed([each for table in tables for each in table.items()]):
            settings = dict(given)
            names = settings.pop("names", [f"--{keyword.replace('_', '-')}"])
            command = click.option(*names, keyword, **settings)(command)
        return command

    return decorate


def without(table: Flags, *keywords: str) -> Flags:
    return {keyword: given for keyword, given in table.items() if keyword not in keywords}


def take(options: dict[str, Any], table: Flags) -> dict[str, Any]:
    """Remove and return the values of a table's flags."""
    return {keyword: options.pop(keyword) for keyword in table if keyword in options}
