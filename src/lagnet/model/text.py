"""Users' text in the files that lagnet writes."""

import re

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def fit_for_xml(text: str) -> str:
    """Replace the characters that no XML file may hold, even escaped."""
    return _NOT_IN_XML.sub("\ufffd", text)
