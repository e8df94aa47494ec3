"""The command line itself, and the commands that report."""

import re
import shutil
from pathlib import Path

import numpy as np
import pytest


@pytest.mark.parametrize("command", ["", "sample", "sweep", "info", "export", "schemes", "bench", "devices"])
def test_help_shows_examples(taut, command):
    assert f"Examples:\n  taut {command}" in taut(f"{command} --help").stdout


def test_help_comes_from_the_schemes(taut):
    assert "blend_tension" in taut("sample --help").stdout
    assert "[ny][nx-1]" in taut("schemes coons").stdout
    assert re.fullmatch(r"taut \d+\.\d+\.\d+\n", taut("--version").stdout)
    assert "Usage" in taut("", status=2).stderr


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ("--sise 2x2", 'did you mean "--size"'),
        ("extra.csv", "too many"),
        ("--size", "--size"),
        ("--size 0x5", "whole number"),
        ("--size -1x5", "whole number"),
        ("--size 2x2x2", "WxH"),
        ("--size 20", "20x20"),
        ("--size 2x2 --size 3x3", "--size"),
        ("--size 2x2 --scale 2", "cannot be used with --size"),
        ("--at a.csv --window 0,1,0,1", "cannot be used with --window"),
        ("--scale nan", "not a number"),
        ("--step 0", "above 0"),
        ("--window 0,1", "X0,X1,Y0,Y1"),
        ("--outside clip", "clamp"),
        ("--field normals", 'did you mean "normal"'),
        ("--set tension", "KEY=JSON"),
        ("--set x=[1,", "--set"),
        ("--layout grid", "matrix"),
        ("--precision f16", "--precision"),
        ("--device tpu", "--device"),
        ("--threads -1", "--threads"),
        ("--memory lots", "256M"),
    ],
)
def test_a_bad_command_line_exits_with_2(taut, plane, options, said):
    message = taut.error(f"sample {plane} {options}", status=2)
    assert said in message
    assert "taut sample --help" in message


def test_a_mistyped_command_gets_a_suggestion(taut):
    assert 'did you mean "sample"' in taut.error("sampel a.csv", status=2)
    assert "INPUT" in taut.error("sample", status=2)


def test_a_bad_file_value_or_device_exits_with_1(taut, plane):
    assert "absent.csv" in taut.error("sample absent.csv")
    assert "tension" in taut.error(f"sample {plane} --tension -1")
    assert 'did you mean "coons"' in taut.error(f"sample {plane} --scheme cons")
    assert "curvature" in taut.error(f"sample {plane} --field curvature")
    taut.error(f"sample {plane} --device cuda:999")


def test_one_line_tells_the_device_and_the_rate(taut, plane):
    assert re.fullmatch(
        r"taut: 825 samples in f32 on cpu, at .* samples/s.*\n", taut(f"sample {plane} -o a.npy").stderr
    )
    assert taut(f"sample {plane} -o a.npy --quiet").stderr == ""


def test_info_of_a_plane(taut, plane):
    info = taut.json(f"info {plane}")
    expected = {
        "scheme": "tensor",
        "surfaces": 1,
        "size": [5, 4],
        "domain": [[0, 4], [0, 3]],
        "convex_share": 1,
    }
    assert {key: info[key] for key in expected} == expected
    assert (info["min"], info["max"], info["overshoot"]) == pytest.approx((0, 43, 0), abs=1e-12)
    assert info["area"] == pytest.approx(12 * np.sqrt(102))
    assert 0.9e6 < info["samples"] < 1.1e6
    assert re.search(r"convex share +100.0%", taut(f"info {plane} --scale 4").stdout)


def test_info_finds_continuity_and_overshoot(taut, rough):
    bounded = taut.json(f"info {rough} --scale 8")
    spline = taut.json(f"info {rough} --scale 8 --slopes spline")
    assert (bounded["continuity"], spline["continuity"]) == (1, 2)
    assert bounded["overshoot"] < 1e-12
    assert spline["overshoot"] > 1
    assert spline["max"] == pytest.approx(taut.array(f"{rough} --slopes spline --precision f64").max())


def test_info_tells_monotone_data_from_a_monotone_surface(taut):
    steps = taut.scene(values=[[0, 0, 0, 100, 100, 100], [-1, -1, -1, 99, 99, 99]])
    kept = taut.json(f"info {steps} --slopes monotone --scale 16")
    assert kept["data_monotone"] == kept["surface_monotone"] == {"x": "rising", "y": "falling"}
    lost = taut.json(f"info {steps} --slopes spline --scale 16")
    assert (lost["data_monotone"]["x"], lost["surface_monotone"]["x"]) == ("rising", False)


def test_info_measures_where_it_is_told(taut, plane):
    assert taut.json(f"info {plane} --window 1,2,1,2 --size 3x3")["max"] == pytest.approx(22)
    np.save("at.npy", np.array([(1, 1), (3.5, 1.5)]))
    info = taut.json(f"info {plane} --at at.npy")
    assert (info["min"], info["max"], info["convex_share"]) == pytest.approx((11, 36.5, 1))


def test_info_of_patches_and_curves(taut, patches):
    info = taut.json(f"info {patches} --scale 20")
    assert (info["scheme"], info["surfaces"], info["min"]) == ("nurbs", 2, None)
    info = taut.json(f"info {taut.scene(scheme='cubic-curve', values=[0, 1, 4], x=[1, 2, 4])} --size 10")
    assert (info["kind"], info["size"], info["domain"]) == ("curve", [3], [[1, 4]])


def test_devices_lists_the_cpu_first(taut):
    cpu = taut.json("devices --check")[0]
    assert cpu["device"] == "cpu"
    assert cpu["architecture"] in taut("devices").stdout


def test_view_starts_the_viewer_beside_it_or_says_what_to_install(taut):
    taut.program = Path(shutil.copy(taut.program, "taut")).resolve()
    assert "libglfw3-dev" in taut.error("view a.csv")
    Path(taut.file("taut-view", '#!/bin/sh\necho "$@"\nexit 7\n')).chmod(0o755)
    assert taut("view a.csv --tension 3 --help", status=7).stdout == "a.csv --tension 3 --help\n"
