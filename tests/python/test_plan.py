import inspect
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import taut
from numpy.testing import assert_allclose, assert_array_equal


def test_it_takes_the_arguments_of_sample():
    assert (
        inspect.signature(taut.Surface.plan).parameters == inspect.signature(taut.Surface.sample).parameters
    )


@pytest.mark.parametrize(
    "how",
    [
        {},
        {"shape": (20, 31), "field": "normal"},
        {"scale": 3, "dtype": np.float64, "threads": 1},
        {"step": 0.7, "window": (-2, 9, 1, 5), "outside": "nan"},
    ],
)
def test_it_gives_what_sample_does(terrain, how):
    surface = taut.Surface(terrain)
    plan = surface.plan(**how)
    first, second = plan(), plan()
    assert first is not second and first.dtype == surface.sample(**how).dtype
    assert_array_equal(first, surface.sample(**how))
    assert_array_equal(second, first)
    assert plan.surface is surface and plan.device == "cpu"


def test_it_fills_any_out(rough):
    surface = taut.Surface(rough)
    own = np.zeros((10, 14))
    plan = surface.plan(out=own)
    assert plan() is own
    assert_array_equal(own, surface.sample((10, 14), dtype=np.float64))
    for out in (np.zeros((10, 14), np.float32), np.zeros((14, 10)).T, np.zeros((10, 20))[:, 3:17]):
        assert plan(out=out) is out
        assert_array_equal(out, surface.sample((10, 14), dtype=out.dtype))
    found = surface.plan((4, 5), ["value", "dx"])(out={"dx": np.zeros((4, 5), np.float32)})
    assert_array_equal(found["dx"], surface.sample((4, 5), ["value", "dx"])["dx"])
    with pytest.raises(ValueError, match=r"shape \(3, 3\)"):
        plan(out=np.zeros((3, 3)))


def test_other_values_are_for_one_call(rough):
    surface = taut.Surface(rough, tension=2, nodata=-1)
    plan = surface.plan(scale=3)
    marked = np.where(rough > 90, -1, rough[::-1])
    for values in (rough[::-1], rough.astype(np.int16), np.ma.masked_less(rough, 9), marked, rough.tolist()):
        assert_array_equal(plan(values), taut.Surface(values, tension=2, nodata=-1).sample(scale=3))
    assert_array_equal(plan(), surface.sample(scale=3))
    with pytest.raises(ValueError, match=r"shape \(12, 9\), and the plan takes \(9, 12\)"):
        plan(rough.T)


def test_a_stack_of_values_adds_its_axes(rough):
    stack = np.arange(1.0, 7).reshape(2, 3, 1, 1) * rough
    stack[1, 1, 4, 5] = np.nan
    found = taut.Surface(rough).plan(scale=2)(stack)
    assert_array_equal(found, [[taut.Surface(grid).sample(scale=2) for grid in row] for row in stack])
    assert_array_equal(taut.resample(stack, scale=2, dtype=np.float32), found)


def test_control_points_move_a_model():
    random = np.random.default_rng(3)
    for shapes in ([(4, 4, 3)], [(4, 4, 3)] * 2, [(4, 4, 3), (5, 6, 3)]):
        nets = [random.random(shape) for shape in shapes]
        plan = taut.Surface(surfaces=[{"scheme": "nurbs", "points": net} for net in nets]).plan(
            (7, 8), dtype="f8"
        )
        moved = [2 * net + [1, 2, 3] for net in nets]
        assert_allclose(plan(moved if len(moved) > 1 else moved[0]), 2 * plan() + [1, 2, 3], atol=1e-14)


def test_updates(rough):
    plan = taut.Surface(rough.copy(), scheme="coons").plan((15, 17))
    keys = {"values": rough.copy(), "scheme": "coons"}
    for change in ({"tension": 3}, {"tension": 4, "slopes": "spline"}, {"values": rough}, {"values": rough}):
        rough[2, 3] += 50  # The same array, with other numbers.
        plan.update(**change)
        keys |= {key: np.copy(value) if key == "values" else value for key, value in change.items()}
        assert_array_equal(plan(), taut.Surface(**keys).sample((15, 17)))
    assert plan.surface.scene["tension"] == 4

    other = taut.Surface(-rough, scheme="coons")
    plan.update(other)
    for bad, words in (
        ({"scheme": "tensor"}, "new plan"),
        ({"tension": -1}, "tension"),
        ({"x": rough[0] * 0}, "x"),
    ):
        with pytest.raises(ValueError, match=words):
            plan.update(**bad)
    with pytest.raises(TypeError, match="values="):
        plan.update(rough)
    assert plan.surface is other
    assert_array_equal(plan(), other.sample((15, 17)))


def test_on_another_rasters_cells(rough):
    surface = taut.Surface(rough, y=np.arange(9.0)[::-1])
    surface.write("frame.asc", step=0.5, window=(2, 13, 1, 6), outside="nan")
    plan = surface.plan(like="frame.asc")
    assert_array_equal(plan(-rough), surface.replace(values=-rough).sample(like="frame.asc"))
    plan.update(tension=3)
    assert_array_equal(plan(), surface.replace(tension=3).sample(like="frame.asc"))


def test_threads_share_it(rough):
    plan = taut.Surface(rough).plan((40, 50))
    with ThreadPoolExecutor(4) as pool:
        found = list(
            pool.map(lambda k: plan(rough * k, out=np.empty((40, 50), f"f{4 + k % 2 * 4}")), range(64))
        )
    for k, samples in enumerate(found):
        assert_array_equal(samples, taut.Surface(rough * k).sample((40, 50), dtype=samples.dtype))
