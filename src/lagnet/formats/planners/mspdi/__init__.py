"""MS Project's XML, and its binary files by way of MPXJ."""

import sys
from importlib.util import find_spec

from lagnet.errors import InputError, UnsupportedError
from lagnet.formats.protocol import Format
from lagnet.formats.source import Source
from lagnet.model.project import Project

_COMPOUND_FILE = bytes.fromhex("d0cf11e0a1b11ae1")
_SECONDS_FOR_MPXJ = 300

# It runs in a process of its own, since a JVM takes over signals and cannot be shut down.
_CONVERSION = """
import sys, jpype, mpxj
jpype.startJVM("-Djava.awt.headless=true")
java = jpype.JClass
data = java("java.io.ByteArrayInputStream")(sys.stdin.buffer.read())
project, xml = java("org.mpxj.mpp.MPPReader")().read(data), java("java.io.ByteArrayOutputStream")()
writer = java("org.mpxj.mspdi.MSPDIWriter")()
writer.setWriteTimephasedData(True)
writer.write(project, xml)
sys.stdout.buffer.write(bytes(xml.toByteArray()))
"""


def _read(source: Source) -> Project:
    from lagnet.formats.planners.mspdi.reader import Reader

    return Reader(source).project()


def _read_binary(source: Source) -> Project:
    import subprocess

    if "Workbook".encode("utf-16-le") in source.data and b"MSProject" not in source.data:
        raise InputError("this is an old or locked Excel file. Save it as .xlsx or .csv.")
    if not (find_spec("mpxj") and find_spec("jpype")):
        raise UnsupportedError(
            f"{source.path}: reading .mpp needs MPXJ and Java. In lagnet's folder: "
            'pip install ".[mpp]". Or save the file as XML in MS Project.'
        )
    try:
        run = subprocess.run(
            [sys.executable, "-P", "-c", _CONVERSION],
            input=source.data,
            capture_output=True,
            timeout=_SECONDS_FOR_MPXJ,
        )
    except subprocess.TimeoutExpired:
        raise InputError(f"MPXJ did not read it within {_SECONDS_FOR_MPXJ} seconds.") from None
    if run.returncode or (begins := run.stdout.find(b"<?xml")) < 0:
        cause = run.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        raise InputError(f"MPXJ, which needs Java, could not read it: {cause[:200]}")
    return _read(Source(run.stdout[begins:], source.path, source.hints))


FORMAT = Format(
    "mspdi",
    lambda source: source.head[0].lstrip().startswith("<"),
    _read,
    extensions=(".xml",),
    takes=("capacity",),
)
BINARY = Format(
    "mpp",
    lambda source: source.data.startswith(_COMPOUND_FILE),
    _read_binary,
    takes=("capacity",),
)
