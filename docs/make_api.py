"""Write api.md from the docstrings: python docs/make_api.py"""

import inspect
import re
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from typing import Any

import lagnet
import lagnet.types

PAGE = Path(__file__).with_name("api.md")
_OPENING = """# API reference

`make format` builds this page from the docstrings. Functions and results are in `lagnet`, and the
rows of results in `lagnet.types`.
A `Project` has the fields of [the project file](project-file.md).
"""


def parts_of(value: Any) -> tuple[str, dict[str, str]]:
    """Return a docstring's prose, and what it says of each argument or attribute."""
    text = inspect.cleandoc(value.__doc__ or "").partition(">>>")[0]
    prose, *listed = re.split(r"^(?:Args|Attributes):\n", text, flags=re.M)
    entries = re.findall(r"^    (\w+): (.*(?:\n {8}.*)*)", "".join(listed), re.M)
    return prose.strip(), {name: " ".join(words.split()) for name, words in entries}


def _own_bases(kind: type) -> list[type]:
    return [each for each in reversed(kind.__mro__) if each.__module__.startswith("lagnet.")]


def attributes_of(kind: type) -> dict[str, str]:
    """Return the explained fields and properties, the inherited ones too."""
    found: dict[str, str] = {}
    for base in _own_bases(kind):
        found |= parts_of(base)[1]
        for name, member in vars(base).items():
            if isinstance(member, property | cached_property) and not name.startswith("_"):
                found.setdefault(name, parts_of(member)[0])
    return found


def _table(entries: dict[str, str]) -> Iterator[str]:
    if entries:
        rows = (f"| `{name}` | {words} |" for name, words in entries.items())
        yield "\n".join(["| Name | Meaning |", "|---|---|", *rows])


def _call(name: str, function: Any) -> str:
    given = inspect.signature(function).parameters.values()
    bare = [each.replace(annotation=each.empty) for each in given if each.name != "self"]
    return f"`{name}{inspect.Signature(bare)}`"


def _function(name: str, function: Any) -> Iterator[str]:
    prose, arguments = parts_of(function)
    yield f"{_call(name, function)}: {prose}"
    yield from _table(arguments)


def _class(name: str, kind: type, described: set[Any]) -> Iterator[str]:
    yield parts_of(kind)[0]
    yield from _table(attributes_of(kind))
    if kind is lagnet.ProjectBuilder:
        yield from _function(name, kind.__init__)
    inherited = []
    for method_name, method in inspect.getmembers(kind, callable):
        if method_name.startswith("_") or hasattr(Exception, method_name):
            continue
        if method in described:
            inherited.append(f"`{method_name}`")
        else:
            described.add(method)
            yield from _function(method_name, method)
    if inherited:
        yield f"As above: {', '.join(inherited)}."


def public() -> dict[str, Any]:
    named = {x: getattr(module, x) for module in (lagnet, lagnet.types) for x in module.__all__}
    return dict(sorted(named.items(), key=lambda pair: inspect.isclass(pair[1])))


def page() -> str:
    blocks: list[str] = []
    described: set[Any] = set()
    for name, value in public().items():
        blocks.append(f"## {name}")
        is_class = inspect.isclass(value)
        blocks += _class(name, value, described) if is_class else _function(name, value)
    return _OPENING + "".join(f"\n{each}\n" for each in blocks)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
