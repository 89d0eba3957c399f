"""The examples in the README and the docs, run as a reader would type them.

In a `console` block, `$` starts a command and the lines below it are what it prints. In a `pycon`
block, `>>>` does. In both, `...` stands for any text. `sh` and `python` blocks only have to work.
"""

import doctest
import re
import runpy
import shlex
import shutil
import sys
from pathlib import Path

import pytest

from planner.cli.main import main, parse

ROOT = Path(__file__).parents[1]
PAGES = ["README.md", "docs/command-line-and-python.md", "docs/uncertainty.md", "docs/sites.md"]
BLOCK = re.compile(r"^```(\w+)\n(.*?)^```", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"(?:supply-planner|python3? -m planner|python3? run\.py(?! test))( .*|)")
MATCHING = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


@pytest.mark.parametrize("page", PAGES)
def test_the_examples_work(page, tmp_path, monkeypatch, capsys):
    shutil.copytree(ROOT / "sample_data", tmp_path / "sample_data")
    monkeypatch.chdir(tmp_path)
    # The dashboard is left to the browser tests.
    monkeypatch.setattr(sys, "argv", [])
    monkeypatch.setattr(runpy, "run_module", lambda *_, **__: None)
    names, examples = {}, 0
    for language, text in BLOCK.findall((ROOT / page).read_text(encoding="utf-8")):
        if language == "python":
            exec(text, names)
            examples += 1
        elif language == "pycon":
            test = doctest.DocTestParser().get_doctest(text, names, page, page, 0)
            outcome = doctest.DocTestRunner(optionflags=MATCHING).run(test, clear_globs=False)
            assert not outcome.failed, capsys.readouterr().out
            names = test.globs
            examples += outcome.attempted
        for line, shown in commands(language, text):
            if command := COMMAND.fullmatch(line):
                capsys.readouterr()
                assert main(shlex.split(command[1], comments=True)) == 0, line
                printed = capsys.readouterr().out
                assert doctest.OutputChecker().check_output(shown, printed, MATCHING), printed
                examples += 1
    assert examples


def test_every_command_in_the_docs_exists():
    lines = [
        command[1]
        for page in ROOT.glob("docs/*.md")
        for block in BLOCK.findall(page.read_text(encoding="utf-8"))
        for line, _ in commands(*block)
        if (command := COMMAND.fullmatch(line))
    ]
    assert lines
    for line in lines:
        assert parse(shlex.split(line, comments=True)).run


def commands(language, text):
    """Each command line, with what it should print."""
    if language == "console":
        for example in re.split(r"^\$ ", text, flags=re.MULTILINE)[1:]:
            line, _, shown = example.partition("\n")
            yield line, shown or "..."
    elif language in ("sh", "bash"):
        for line in text.splitlines():
            yield line, "..."
