"""Every example in the README and the manual runs, and every link leads somewhere."""

import os
import re
import shutil
import socket
import subprocess
import sys
from pathlib import Path

import pytest

import lagnet

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return str(probe.getsockname()[1])


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples_run(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    text, names = page.read_text(encoding="utf-8"), {}
    for block in re.finditer(r"^```(\w*)\n(.*?)^```", text, re.S | re.M):
        language, code = block.groups()
        assert language in ("json", "python", "sh")
        if language == "json":
            named = re.search(r"`(\S+\.json)`:\s*$", text[: block.start()])
            path = Path(named[1] if named else "project.json")
            path.write_text(code)
            assert lagnet.solve(lagnet.read(path)).status == "optimal"
        elif language == "python":
            exec(code, names)
        elif not code.startswith("make "):  # Those two commands are what runs this test.
            script = code.replace("8786", free_port())
            run = subprocess.run(["bash", "-ec", script], capture_output=True, timeout=200)
            assert run.returncode == 0, run.stderr.decode()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files(page):
    targets = re.findall(r"\]\(([\w./-]+)[#)]", page.read_text(encoding="utf-8"))
    assert [each for each in targets if not (page.parent / each).exists()] == []
