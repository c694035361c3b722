"""The API reference is current, and leaves nothing public unexplained."""

import dataclasses
import inspect

import pytest

from docs import make_api


def test_the_page_is_what_the_docstrings_give():
    assert make_api.PAGE.read_text(encoding="utf-8") == make_api.page(), "run make format"


def unexplained(value):
    if inspect.isfunction(value):
        names = set(inspect.signature(value).parameters) - {"project"}
        return names - make_api.parts_of(value)[1].keys()
    fields = dataclasses.fields(value) if dataclasses.is_dataclass(value) else ()
    names = {*getattr(value, "__struct_fields__", ()), *(each.name for each in fields)}
    explained = {name for name, words in make_api.attributes_of(value).items() if words}
    methods = {
        x for x, method in inspect.getmembers(value, inspect.isfunction) if not method.__doc__
    }
    return {each for each in (names - explained) | methods if not each.startswith("_")}


# The project's fields have a page of their own.
@pytest.mark.parametrize("name", [each for each in make_api.public() if each != "Project"])
def test_each_argument_field_and_method_is_explained(name):
    value = make_api.public()[name]
    assert make_api.parts_of(value)[0]
    assert unexplained(value) == set()
