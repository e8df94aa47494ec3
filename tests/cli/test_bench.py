"""`taut bench`: what it records, and never how fast it is."""

import json
import os
import shutil
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

QUICK = "bench --device cpu --shrink 64"
EXAMPLES = Path(__file__).parents[2] / "examples"
# As release 0.1 printed it.
RELEASED = """[
  {"name": "tensor-16x", "device": "cpu", "samples": 16384, "samples_per_second": 500000000,
   "bytes_per_second": 2000000000, "share_of_fill": 0.05, "noise": 0.1, "to_host_samples_per_second": null}
]"""


def texts(path):
    return [node.text for node in ElementTree.parse(path).iter("{http://www.w3.org/2000/svg}text")]


def test_each_case_records_its_conditions_and_repeats(taut):
    cases, cpu = taut.json(f"{QUICK} --threads 1 --precision f64"), taut.json("devices")[0]
    released = {"tensor-16x", "tensor-4x", "coons-16x", "nurbs-normals", "scattered", "sweep"}
    added = {"tensor-2x-built", "tensor-8x-built", "warp", "batch", "latency"}
    assert released | added <= {case["name"] for case in cases}
    version = taut("--version").stdout.split()[1]
    for case in cases:
        assert (case["model"], case["architecture"]) == (cpu["model"], cpu["architecture"])
        assert (case["threads"], case["precision"], case["version"]) == (1, "f64", version)
        seconds = sorted(case["seconds"])
        assert len(seconds) >= 3
        assert case["samples_per_second"] == pytest.approx(case["samples"] / seconds[0])
        assert case["noise"] == pytest.approx(seconds[len(seconds) // 2] / seconds[0] - 1)
        assert case["share_of_fill"] == pytest.approx(
            case["bytes_per_second"] / case["fill_bytes_per_second"]
        )


def test_a_filter_chooses_cases(taut):
    assert "coons-16x" not in taut(f"{QUICK} --filter tensor-4x").stdout
    assert "quintic/mean/f64" in taut(f"{QUICK} --all --filter quintic/mean").stdout
    assert "nothing" in taut.error(f"{QUICK} --filter nothing")


def test_an_input_takes_the_place_of_the_usual_cases(taut, rough, patches):
    cases = {case["name"]: case for case in taut.json(f"bench {rough} --device cpu --filter 4x")}
    assert list(cases) == ["input-4x", "input-4x-built"]
    assert (cases["input-4x"]["samples"], cases["input-4x"]["input"]) == (21 * 25, rough)
    both, one = (taut.json(f"bench {patches} {pick} --filter 2x-built")[0] for pick in ("", "--surface 1"))
    assert (both["samples"], one["samples"]) == (18, 9)
    assert "needs an INPUT" in taut.error(f"{QUICK} --tension 2", status=2)
    assert "tension" in taut.error(f"{QUICK} {rough} --tension -1")
    assert "absent.csv" in taut.error(f"{QUICK} absent.csv")


@pytest.mark.parametrize("name", ["conic", "cubic-curve", "nurbs", "lookup-table", "blend"])
def test_every_kind_of_input_is_timed(taut, name):
    cases = taut.json(f"{QUICK} {EXAMPLES / name}.json --all")
    assert {"input-2x", "input-dense", "input-dxx", "input-scattered"} <= {case["name"] for case in cases}


def test_scaling_goes_over_threads_and_sizes(taut):
    cases = taut.json("bench --device cpu --shrink 16 --scaling --filter tensor-odd --plot a.svg")
    threads = {case["name"]: case["threads"] for case in cases if "/threads/" in case["name"]}
    assert all(name == f"tensor-odd/threads/{count}" for name, count in threads.items())
    assert {1, taut.json("devices")[0]["processors"]} <= set(threads.values())
    sizes = [case["samples"] for case in cases if "/shrink/" in case["name"]]
    assert sizes == [side**2 for side in (15, 31, 63, 127, 255, 511)]
    assert {"tensor-odd", "Threads"} <= set(texts("a.svg"))


def test_it_compares_with_an_earlier_run_and_says_what_differs(taut):
    line = f"{QUICK} --filter 16x --threads 1"
    earlier = taut.json(line)
    taut.file("same.json", json.dumps(earlier[1:]))
    same = taut(f"{line} --against same.json --json")
    rates = [case["earlier_samples_per_second"] for case in json.loads(same.stdout)]
    assert (rates, same.stderr) == ([None] + [case["samples_per_second"] for case in earlier[1:]], "")

    other = {"model": "Other", "architecture": "NEON9", "threads": 999, "precision": "f64", "samples": 7}
    taut.file("other.json", json.dumps([case | other for case in earlier]))
    notes = taut(f"{line} --against other.json").stderr
    assert [notes.count(word) for word in ("Other", "NEON9", "999 threads", "f64", "sizes")] == [1] * 5

    released = taut(f"{line} --against {taut.file('released.json', RELEASED)} --plot a.svg")
    assert "does not record its machine" in released.stderr
    row = next(row.split() for row in released.stdout.splitlines() if row.startswith("tensor-16x "))
    assert float(row[-1].rstrip("x")) == pytest.approx(float(row[2]) / 500, abs=0.006)
    assert "The earlier run" in texts("a.svg")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "not JSON"),
        ("[\n\n{]", "line 3"),
        ("[1e999]", "too large"),
        ('{"values": [1]}', "list of cases"),
        ("[]", "nothing to compare"),
        ("[3]", 'case 1: it has no "name"'),
        (RELEASED.replace("500000000", '"fast"'), '"samples_per_second" must be a number'),
        (RELEASED.replace("500000000", "0"), "above 0"),
        (RELEASED.replace("16384", "-1"), '"samples" must be a count'),
        (RELEASED.replace("cpu", "abacus"), "abacus"),
        (RELEASED.replace("tensor-16x", "gone"), "nothing to compare"),
    ],
)
def test_a_bad_earlier_run_is_refused_before_any_timing(taut, text, cause):
    message = taut.error(f"{QUICK} --against {taut.file('bad.json', text)}")
    assert "bad.json" in message
    assert cause in message


def test_a_bad_plot_is_refused_before_any_timing(taut, rough):
    assert ".svg" in taut.error(f"{QUICK} --plot a.png")
    assert "absent" in taut.error(f"{QUICK} --plot absent/a.svg")
    assert "an input" in taut.error(f"{QUICK} --against {taut.file('a.svg', RELEASED)} --plot a.svg")
    os.symlink(rough, "b.svg")
    assert "an input" in taut.error(f"{QUICK} {rough} --plot b.svg")
    assert np.load(rough).shape == (6, 7)


def test_a_file_name_stays_text(taut, rough):
    name = os.fsdecode(b"<b>&\x01\xff.npy")
    shutil.copy(rough, name)
    assert taut.json(f"{QUICK} {name} --filter 2x --plot a.svg")[0]["input"] == "<b>&\x01\ufffd.npy"
    assert any("<b>&" in text for text in texts("a.svg") if text)


def test_the_environment_limits_the_instruction_set(taut):
    def architecture(limit):
        run = taut(f"{QUICK} --filter latency --json", env=os.environ | {"TAUT_SIMD": limit})
        return json.loads(run.stdout)[0]["architecture"]

    widest = architecture("")
    assert architecture("avx2") == ("AVX2" if widest.startswith("AVX") else widest)
    assert architecture("scalar") in ("SCALAR", "EMU128")
    assert "TAUT_SIMD" in taut(QUICK, status=1, env=os.environ | {"TAUT_SIMD": "avx"}).stderr
