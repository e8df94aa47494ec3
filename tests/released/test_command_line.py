"""Every released command, flag and word is still listed, and still has its effect."""

import functools
import itertools
import os
import runpy
import shutil

import pytest
from invocation import TAUT, taut
from releases import HERE, RELEASES, commands_in_help, flags_in_help, read_json, run

TABLES = {path.parent: runpy.run_path(str(path))["INVOCATIONS"] for path in HERE.glob("*/invocations.py")}

each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)


@functools.cache
def available():
    gpu = "gpu" if len(taut("devices --json").json) > 1 else "no gpu"
    return {"", gpu, *os.environ["TAUT_PARTS"].split(",")}


def require(part):
    if part not in available():
        pytest.skip(f"it needs: {part}")


@pytest.mark.parametrize(
    ("release", "invocation"),
    [
        pytest.param(release, invocation, id=f"{release.name}: taut {invocation.line}")
        for release, table in sorted(TABLES.items())
        for invocation in table
    ],
)
def test_an_invocation_has_its_effect(release, invocation, tmp_path, monkeypatch):
    require(invocation.needs)
    shutil.copytree(release / "inputs", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    output = taut(invocation.line, invocation.status)
    assert invocation.check(output), output


@each_release
def test_the_invocations_use_every_flag_and_word(release):
    used = set()
    for invocation in itertools.chain(*TABLES.values()):
        if invocation.status == 0:
            words = invocation.line.split()
            used |= {("" if words[0].startswith("-") else words[0], word) for word in words}
            used |= {(flag, word) for flag, text in itertools.pairwise(words) for word in text.split(",")}
    flags = read_json(release / "recorded/flags.json")
    del flags["view"]
    lists = flags | read_json(release / "manifest.json")["words"]
    assert {(owner, word) for owner, words in lists.items() for word in words} - used == set()


@each_release
def test_help_lists_every_command_and_flag(release):
    recorded = read_json(release / "recorded/flags.json")
    assert set(recorded) <= {"", *commands_in_help(TAUT)}
    del recorded["view"]
    for command, flags in recorded.items():
        assert set(flags) <= set(flags_in_help(TAUT, command)), command


@each_release
def test_the_viewer_lists_every_flag_and_takes_every_word(release, tmp_path):
    require("viewer")
    flags = set(read_json(release / "recorded/flags.json")["view"])
    assert flags <= set(flags_in_help(TAUT, "view"))
    assert flags <= set(flags_in_help(TAUT.with_name("taut-view"), ""))
    # An absent input stops it after the command line is accepted, and before it needs a display.
    absent = tmp_path / "absent.csv"
    for flag, words in read_json(release / "manifest.json")["viewer_words"].items():
        run(TAUT, "view", absent, flag, "nonsense", status=2)
        for word in words:
            assert "absent.csv" in run(TAUT, "view", absent, flag, word, status=1).stderr
