"""Where samples are taken, and the shapes in which they come."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.interpolate import RectBivariateSpline


@pytest.mark.parametrize(
    ("where", "x", "y"),
    [
        ("", np.linspace(0, 4, 33), np.linspace(3, 0, 25)),
        ("--size 7x3", np.linspace(0, 4, 7), [3, 1.5, 0]),
        ("--size 1x1", [0], [3]),
        ("--scale 2", np.linspace(0, 4, 9), np.linspace(3, 0, 7)),
        ("--step 0.1", np.linspace(0, 4, 41), np.linspace(3, 0, 31)),
        ("--step 1.5,2", [0, 1.5, 3], [3, 1]),
        ("--window 1,2,0.5,2.5 --size 2x3", [1, 2], [2.5, 1.5, 0.5]),
        ("--window 1,2,1,3 --scale 2", [1, 1.5, 2], [3, 2.5, 2, 1.5, 1]),
        ("--window 1,2,1,1 --step 0.5", [1, 1.5, 2], [1]),
        ("--window -1,1,2,4 --size 3x3 --outside clamp", [0, 0, 1], [3, 3, 2]),
        ("--window -1,1,2,4 --size 3x3 --outside nan", [np.nan, 0, 1], [np.nan, 3, 2]),
    ],
)
def test_grids_keep_the_inputs_orientation(taut, plane, where, x, y):
    samples = taut.array(f"{plane} {where}")
    assert samples.dtype == np.float32
    assert samples.shape == (len(y), len(x))
    assert_allclose(samples, 10 * np.array(x) + np.array(y)[:, None], atol=1e-5)


def test_spline_slopes_give_scipys_surface(taut, rough):
    spline = RectBivariateSpline(np.arange(6), np.arange(7), np.load(rough))
    samples = taut.array(f"{rough} --slopes spline --size 40x31 --precision f64")
    assert_allclose(samples, spline(np.linspace(0, 5, 31), np.linspace(0, 6, 40)), atol=1e-10)


def test_scattered_points_come_from_text_arrays_and_pipes(taut, plane):
    assert_allclose(taut.at(plane, (3.5, 1.5), (0, 3)), [36.5, 3])
    taut.file("at.csv", "y;x\n1,5;3,5")
    assert_allclose(taut.array(f"{plane} --at at.csv"), [36.5])
    assert taut(f"sample {plane} --at /dev/stdin", input="3.5 1.5\n").stdout == "x,y,value\n3.5,1.5,36.5\n"


def test_scattered_points_cross_bands(taut, plane):
    points = np.random.default_rng(2).uniform(0, 3, (1000, 2))
    assert_allclose(taut.at(f"{plane} --memory 1K", *points), points @ [10, 1])


def test_samples_outside_are_refused_before_any_is_printed(taut, plane):
    np.save("at.npy", np.array([(1.0, 1.0)] * 500 + [(9.0, 1.0)]))
    assert "point 501" in taut.error(f"sample {plane} --at at.npy --memory 1K")
    assert "outside" in taut.error(f"sample {plane} --window 0,4,-1,3 --memory 1K")


def test_several_surfaces_add_an_axis(taut, patches):
    samples = taut.array(f"{patches} --size 5x4")
    assert samples.shape == (2, 4, 5, 3)
    assert_array_equal(taut.array(f"{patches} --size 5x4 --surface 1"), samples[1])
    assert_allclose(taut.at(f"{patches} --surface 0", (0.25, 0.5)), [(0.25, 0.5, 0)])
    assert "--surface" in taut.error(f"sample {patches} --at at.npy")
    assert "--surface" in taut.error(f"sample {patches} --window 0,1,0,1")
    assert "no surface 2" in taut.error(f"sample {patches} --surface 2")


def test_shape_options_go_over_the_scene(taut, rough):
    scene = taut.scene(data=rough, tension_x=[9] * 6, slopes="smooth")
    expected = taut.array(taut.scene("plain.json", data=rough, scheme="coons", tension=3, slopes="spline"))
    assert_array_equal(taut.array(f"{scene} --scheme coons --tension 3 --slopes spline"), expected)
    assert_array_equal(
        taut.array(f'{scene} --set tension=3 --set slopes="spline" --set scheme=coons'), expected
    )
    assert "tension_x" in taut(f"sample {scene} --scheme coons").stderr
    assert 'did you mean "tension"' in taut.error(f"sample {scene} --set tensoin=2")
