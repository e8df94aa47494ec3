"""taut.benchmark."""

import json

import numpy as np
import pytest
import taut


def test_it_gives_the_cases_and_compares_with_them_once_saved(tmp_path):
    quick = {"filter": "warp", "shrink": 64, "device": "cpu", "threads": 1}
    (earlier,) = taut.benchmark(**quick)
    assert (earlier["name"], earlier["samples"], earlier["precision"]) == ("warp", 48 * 48, "f32")
    assert earlier["version"] == taut.__version__
    saved, plot = tmp_path / "earlier.json", tmp_path / "rates.svg"
    saved.write_text(json.dumps([earlier]))
    with pytest.warns(taut.Note, match="ran in f32, and this run in f64"):
        (now,) = taut.benchmark(**quick, dtype=np.float64, against=saved, plot=plot)
    assert now["earlier_samples_per_second"] == earlier["samples_per_second"]
    assert ">warp<" in plot.read_text()


def test_it_takes_an_array_a_surface_or_a_file(tmp_path):
    heights = np.arange(20.0).reshape(4, 5)
    np.save(tmp_path / "z.npy", heights)
    for given, name in [(heights, "input"), (taut.Surface(heights), "input"), (tmp_path / "z.npy", "z.npy")]:
        (case,) = taut.benchmark(given, filter="4x-built", device="cpu")
        assert (case["samples"], case["input"]) == (13 * 17, name)
    names = [case["name"] for case in taut.benchmark(heights, scaling=True, shrink=64, device="cpu")]
    assert {"input-dense/threads/1", "input-scattered/shrink/32"} <= set(names)


def test_bad_arguments_are_refused(tmp_path):
    with pytest.raises(ValueError, match="shrink"):
        taut.benchmark(shrink=0)
    with pytest.raises(OSError, match="absent.json"):
        taut.benchmark(against=tmp_path / "absent.json")
