"""lagnet's own project file, and results as JSON."""

import json
from collections import Counter
from typing import Any

import msgspec

from lagnet.errors import InputError, quoted
from lagnet.formats.protocol import Format
from lagnet.formats.source import Source
from lagnet.model import limits
from lagnet.model.documents import project_from_data
from lagnet.model.project import Project


class _Outline(msgspec.Struct):
    activities: list[msgspec.Raw] = []
    links: list[msgspec.Raw] = []


def parse(source: Source) -> Any:
    """Return the JSON data. A field given twice is an error, since one value would be lost."""
    try:
        if len(source.text) > 10 * limits.MOST["activities"]:
            _check_counts(source.text)
        return json.loads(source.text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        cause = f"not valid JSON: {error.msg[0].lower()}{error.msg[1:].removesuffix(' at')}."
        raise InputError(cause, f"line {error.lineno}", f"column {error.colno}") from None
    except RecursionError:
        raise InputError("the JSON is nested too deeply.") from None
    except ValueError:
        raise InputError("a number has too many digits.") from None


def _check_counts(text: str) -> None:
    try:
        outline = msgspec.json.decode(text, type=_Outline)
    except msgspec.DecodeError:
        return  # The full reading names the place.
    limits.check_count("activities", len(outline.activities))
    limits.check_count("links", len(outline.links))


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    data = dict(pairs)
    if len(data) < len(pairs):
        field = Counter(key for key, _ in pairs).most_common(1)[0][0]
        place = f"the object with the id {quoted(data['id'])}" if "id" in data else ""
        raise InputError(f"{quoted(field)} is given twice.", place)
    return data


def dumps(data: dict[str, Any]) -> str:
    """Write each item of a top-level list on a line of its own, which reads and diffs well."""

    def compact(value: Any) -> str:
        return msgspec.json.format(msgspec.json.encode(value), indent=0).decode()

    def field(value: Any) -> str:
        if isinstance(value, list) and value:
            return "[\n    " + ",\n    ".join(map(compact, value)) + "\n  ]"
        return compact(value)

    return "{\n" + ",\n".join(f"  {compact(key)}: {field(data[key])}" for key in data) + "\n}\n"


def _read(source: Source) -> Project:
    return project_from_data(parse(source))


FORMAT = Format(
    "json",
    lambda source: source.head[0].lstrip().startswith("{"),
    _read,
    lambda project: dumps(project.to_dict()).encode(),
    (".json",),
)
