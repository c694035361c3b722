"""Projects to and from plain JSON data, with msgspec's complaints put in the user's terms."""

import re
from collections.abc import Mapping
from contextlib import suppress
from typing import Any, TypeVar, get_args, get_type_hints

import msgspec

from lagnet.errors import InputError, listed, quoted, suggestion
from lagnet.model.project import Project

FORMAT = "lagnet/1"

_Target = TypeVar("_Target")
_WORDS = {
    "int": "a number",
    "float": "a number",
    "str": "text",
    "array": "a list",
    "object": "an object",
    "bool": "true or false",
}


def project_from_data(data: object) -> Project:
    if not isinstance(data, Mapping):
        raise InputError('expected an object with "format" and "activities".')
    if "format" not in data:
        raise InputError(f'"format" is missing. A project file has "format": "{FORMAT}".')
    if data["format"] != FORMAT:
        raise InputError(
            f'this version reads "{FORMAT}", not {quoted(data["format"])}.', '"format"'
        )
    return converted({key: data[key] for key in data if key not in ("format", "$schema")}, Project)


def project_to_data(project: Project) -> dict[str, Any]:
    data: dict[str, Any] = msgspec.json.decode(msgspec.json.encode(project))
    if not data.get("options", True):
        del data["options"]
    for resource in data.get("resources", ()):
        resource["capacity"] = _constant(resource["capacity"])
    for activity in data["activities"]:
        for work in (activity, *activity.get("modes", ())):
            for resource, level in work.get("use", {}).items():
                work["use"][resource] = _constant(level)
    # The short fields go first, where a reader looks for them.
    return {"format": FORMAT, **dict(sorted(data.items(), key=lambda x: isinstance(x[1], list)))}


def _constant(level: Any) -> Any:
    constant = isinstance(level, list) and all(amount == level[0][1] for _, amount in level)
    return level[0][1] if constant else level


def json_schema() -> dict[str, Any]:
    """Return the JSON Schema of the project file."""
    definitions = msgspec.json.schema(Project)["$defs"]
    root = definitions.pop("Project")
    root["properties"] = {
        "format": {"const": FORMAT},
        "$schema": {"type": "string"},
        **root["properties"],
    }
    root["required"] = ["format", *root["required"]]
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **root, "$defs": definitions}


def converted(data: object, target: type[_Target]) -> _Target:
    """Return `data` as a `target`, or raise an input error that names the field."""
    try:
        return msgspec.convert(data, target)
    except msgspec.ValidationError as error:
        problem, _, path = str(error).partition(" - at `$")
        place, kind = _walk(path, data, target)
        raise InputError(_reworded(problem, kind), *place) from None
    except UnicodeError:
        raise InputError("the data holds text that is not valid Unicode.") from None


def _walk(path: str, data: Any, kind: Any) -> tuple[list[str], Any]:
    """Follow msgspec's path, such as `.links[3].min`, to the place's name and its type."""
    place = []
    for field, number in re.findall(r"\.(\w+)(?:\[(\d+)\])?", path):
        kind = _fields(kind).get(field)
        place.append(f"{field}[{number}]" if number else quoted(field))
        with suppress(LookupError, TypeError):
            data = data[field][int(number)] if number else data[field]
            place[-1] += f" ({quoted(data['id'])})" if number else ""
        kind = next((each for each in (kind, *get_args(kind)) if _fields(each)), kind)
    return place, kind


def _fields(kind: Any) -> dict[str, Any]:
    if not (isinstance(kind, type) and issubclass(kind, msgspec.Struct)):
        return {}
    hints = get_type_hints(kind)
    return {field.encode_name: hints[field.name] for field in msgspec.structs.fields(kind)}


def _reworded(problem: str, kind: Any) -> str:
    if match := re.match(r"Object contains unknown field `(.*)`", problem, re.DOTALL):
        hint = suggestion(match[1], _fields(kind))
        return f"unknown field {quoted(match[1])}." + (
            hint or f" The fields are {listed(_fields(kind), 40)}."
        )
    if match := re.match(r"Object missing required field `(.*)`", problem):
        return f"{quoted(match[1])} is missing."
    if match := re.match(r"Invalid enum value '(.*)'", problem, re.DOTALL):
        return f"{quoted(match[1])} is not one of {listed(map(quoted, get_args(kind)), 20)}."
    if match := re.fullmatch(r"Expected `([^`]*)`, got `([^`]*)`", problem):
        wanted = dict.fromkeys(_WORDS.get(each, each) for each in match[1].split(" | "))
        return f"expected {' or '.join(wanted)}, not {_WORDS.get(match[2], match[2])}."
    return f"{problem[:1].lower()}{problem[1:].replace('`array`', 'a list')}."
