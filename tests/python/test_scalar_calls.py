"""A call at one point takes a path of its own, which must do whatever the call on arrays does."""

import pickle
import sys
import threading
from pathlib import Path

import numpy as np
import pytest
import taut

EXAMPLES = sorted((Path(__file__).parents[2] / "examples").glob("*.json"))
FIELDS = ["value", "dx", "dy", "dxx", "dxy", "dyy", "normal", "gaussian", "mean", "curvature"]


def outcome(surface, *at, **keys):
    try:
        return surface(*at, **keys)
    except Exception as error:
        return error


def assert_as_on_arrays(surface, *at, **keys):
    found, expected = outcome(surface, *at, **keys), outcome(surface, *map(np.array, at), **keys)
    assert type(found) is type(expected)
    if isinstance(expected, Exception):
        assert str(found) == str(expected)
    else:
        np.testing.assert_allclose(found, expected, rtol=1e-10, atol=1e-11, strict=True)


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_every_field_of_every_example(path):
    surface = taut.load(path)[0]
    low, high = np.transpose(surface.domain)
    for at in [low, high, *np.random.default_rng(1).uniform(low, high, (4, len(low)))]:
        for field in FIELDS:
            assert_as_on_arrays(surface, *at, field=field)


@pytest.mark.parametrize("outside", ["error", "clamp", "nan", "wrap"])
def test_borders_and_holes(terrain, outside):
    surface = taut.Surface(terrain)
    for x in [-1, 0, 19, 19.5, 30, 52, np.nextafter(52, 53), 52.001, np.inf, np.nan]:
        for y in [-0.5, 7, 15, 15.5, np.nan]:
            assert_as_on_arrays(surface, x, y, outside=outside)
            assert_as_on_arrays(surface, x, y, field="normal", outside=outside)


def test_slopes_on_the_ground(rough):
    surface = taut.Surface(rough, y=np.linspace(60, 52, 9), degrees=True)
    assert surface(3.3, 55.5, "dx") == pytest.approx(surface([3.3], [55.5], "dx")[0], rel=1e-12)


@pytest.mark.parametrize(
    "x", [3, True, 10**30, 10**400, np.float16(1.3), np.float32(1.3), np.uint8(3), np.timedelta64(3), 1j]
)
def test_kinds_of_scalar(rough, x):
    assert_as_on_arrays(taut.Surface(rough), x, 2.5, outside="clamp")


@pytest.mark.parametrize(
    "keys",
    [
        {"dtype": np.float32},
        {"dtype": int},
        {"field": "slop"},
        {"device": "cpu"},
        {"device": "cuda:99"},
        {"device": "gpu"},
        {"threads": 0},
        {"stream": 0, "device": "cpu"},
        {"keep_on_device": True, "device": "cpu"},
    ],
    ids=str,
)
def test_other_arguments(rough, keys):
    assert_as_on_arrays(taut.Surface(rough), 1.5, 2.5, **keys)


def test_wrong_axes_and_several_surfaces(rough):
    surface = taut.Surface(rough)
    assert_as_on_arrays(surface, 1.5)
    assert_as_on_arrays(taut.Surface(rough[0], scheme="cubic-curve"), 1.5, 0)
    assert_as_on_arrays(taut.Surface(surfaces=[surface, surface]), 1.5, 2.5)


def test_the_common_call_makes_no_plan(rough, monkeypatch):
    surface = taut.Surface(rough)
    monkeypatch.delenv("TAUT_PREFER_GPU", raising=False)
    monkeypatch.delattr(taut._core, "sample")
    assert surface(3, np.float32(2)) == rough[2, 3]
    assert pickle.loads(pickle.dumps(surface))(3, 2) == rough[2, 3]
    surface.__init__(-rough)
    assert surface(3, 2) == -rough[2, 3]


def test_the_first_call_lets_other_threads_run():
    surface = taut.Surface(np.random.default_rng(1).random((1500, 1500)), slopes="spline")
    events, calling = [], threading.Event()
    other = threading.Thread(target=lambda: calling.wait() and events.append("other"))
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)  # So the other thread runs only when this one lets go of the GIL.
    try:
        other.start()
        calling.set()
        surface(1.5, 2.5)
        events.append("called")
    finally:
        sys.setswitchinterval(interval)
        other.join()
    assert events == ["other", "called"]
