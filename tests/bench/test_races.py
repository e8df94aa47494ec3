"""The races' own checks and reports. It needs the peers, with bench/ and the package on PYTHONPATH."""

import json
import os
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import cv2
import numpy as np
import pytest
from races.agreement import CATMULL_ROM, KEYS_CUBIC, other_kernel
from races.data import cell_aligned, node_aligned

ROOT = Path(__file__).parents[2]
BUILD = Path(os.environ.get("TAUT_BUILD_DIR", ROOT / "build")).resolve()
NODES = 48


def resized(heights, scale):
    return cv2.resize(heights, None, fx=scale, fy=scale, interpolation=cv2.INTER_CUBIC)


@pytest.mark.parametrize("scale", [2, 4, 16])
def test_the_widest_tolerance_passes_the_right_job_alone(scale):
    x, y = at = cell_aligned(NODES * scale, NODES)

    def holds(spoil=lambda out: out, at=at, slope_gain=KEYS_CUBIC):
        return other_kernel(lambda z: spoil(resized(z, scale)), NODES, at, slope_gain).holds

    def skip_a_corner(out):
        out[0, 0] = np.nan
        return out

    assert holds()
    assert not holds(at=node_aligned(NODES * scale, NODES))
    assert not holds(at=(x + 0.2, y))
    assert not holds(at=(x, y + 0.2))
    assert not holds(np.transpose)
    assert not holds(skip_a_corner)
    assert not holds(slope_gain=CATMULL_ROM)


def peers(line, folder):
    command = [sys.executable, ROOT / "bench/peers.py", BUILD, "--shrink", "32", *line.split()]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True)


def test_chosen_races_and_peers_are_reported_in_each_form(tmp_path):
    line = "--filter 4x --filter batch --peers opencv --threads 1 --markdown --json a.json --chart a.svg"
    run = peers(line, tmp_path)
    assert run.returncode == 0, run.stderr
    saved = json.loads((tmp_path / "a.json").read_text())
    assert (saved["threads"], saved["versions"]["OpenCV"]) == (1, cv2.__version__)
    assert [race["name"] for race in saved["races"]] == ["upsample-4x", "batch"]
    rows = [row.split(" | ") for row in run.stdout.splitlines() if row.startswith("| ")][1:]
    drawn = list(ElementTree.parse(tmp_path / "a.svg").getroot().itertext())
    for race, row in zip(saved["races"], rows, strict=True):
        assert {timing["tool"] for timing in race["timings"]} == {"taut", "opencv"}
        ours, *others = (min(timing["seconds"]) for timing in race["timings"])
        assert float(row[3].rstrip("×")) == pytest.approx(min(others) / ours, abs=0.006, rel=0.006)
        assert race["title"].replace("`", "") in drawn


@pytest.mark.parametrize(
    "line", ["--filter nothing", "--peers nobody", "--json absent/a.json", "--threads 0"]
)
def test_a_bad_option_stops_it_before_any_race(line, tmp_path):
    run = peers(line, tmp_path)
    assert (run.returncode, run.stdout) == (2, "")
    assert line.split()[1] in run.stderr
