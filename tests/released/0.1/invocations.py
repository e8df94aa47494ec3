"""Command lines of release 0.1, each with a check of its effect."""

import json
import math
import re
from pathlib import Path

from invocation import Invocation, taut
from pytest import approx

WORDS = json.loads(Path(__file__).with_name("manifest.json").read_text())["words"]

# A sweep of one setting, which leaves the first value at the 0 that each grid of inputs/ has there.
AS_IT_IS = "--vary values.0.0=0:0:1"
BOWL = "bowl.json --size 3x3"  # z = x² + xy + 2y² on [0, 2]²


def span(numbers):
    present = [number for number in numbers if not math.isnan(number)]
    return min(present), max(present)


def near(numbers):
    return approx(numbers, abs=1e-9, nan_ok=True)


def heights(output):
    """Of one scalar field, printed as a table with axes or as rows."""
    head, *rows = [line.split(",") for line in output.out.splitlines()]
    return [float(cell) for row in rows for cell in (row[-1:] if "x" in head else row[1:])]


def sampled(line):
    return heights(taut(f"sample {line}"))


def starts(name, mark):
    return Path(name).read_bytes().startswith(mark)


def holds(name, text):
    return text.encode() in Path(name).read_bytes()


def measuring(line, expected, vary=AS_IT_IS, needs=""):
    """`sample`, `info` and `sweep` all find the heights that `expected()` gives."""
    checks = {
        f"sample {line}": lambda o: heights(o) == near(expected()),
        f"info {line} --json": lambda o: (o.json["min"], o.json["max"]) == near(span(expected())),
        f"sweep {line} {vary}": lambda o: (*o.column("min"), *o.column("max")) == near(span(expected())),
    }
    return [Invocation(command, check, needs=needs) for command, check in checks.items()]


def on_ridge(options, xs, ys, needs=""):
    """ridge.json is z = x (2.6 - x) + y on [0, 3] × [0, 2]."""
    expected = [x * (2.6 - x) + y for y in ys for x in xs]
    return measuring(f"ridge.json {options}", lambda: expected, needs=needs)


def reading(line, corners, vary=AS_IT_IS):
    """All four commands that take an input find these heights at its corners."""
    return [
        *measuring(f"{line} --size 2x2", lambda: corners, vary),
        Invocation(f"export {line} -o out.json", lambda _: sampled("out.json --size 2x2") == near(corners)),
    ]


def shaping(options, **keys):
    """On all four, the options change rough.json as these keys would in its file."""
    size = "--size 12x4"

    def expected():
        Path("edited.json").write_text(json.dumps(json.loads(Path("rough.json").read_text()) | keys))
        edited = sampled(f"edited.json {size}")
        assert span(edited) != near(span(sampled(f"rough.json {size}")))
        return edited

    return [
        *measuring(f"rough.json {options} {size}", expected),
        Invocation(
            f"export rough.json {options} -o out.json",
            lambda _: sampled(f"out.json {size}") == near(expected()),
        ),
    ]


def program():
    for flag in ("-h", "--help"):
        yield Invocation(flag, lambda o: "sample" in o.out)
        for command in ("sample", "sweep", "info", "export", "schemes", "bench", "devices"):
            yield Invocation(f"{command} {flag}", lambda o, command=command: f"taut {command}" in o.out)
        yield Invocation(f"view {flag}", lambda o: "taut view" in o.out, needs="viewer")
    yield Invocation("--version", lambda o: re.fullmatch(r"taut \d+\.\d+\.\d+\n", o.out))
    yield Invocation("schemes", lambda o: set(WORDS["--scheme"]) <= set(o.out.split()))
    yield Invocation("schemes coons", lambda o: "tension_x" in o.out)


def where():
    yield from on_ridge("--size 3x2", [0, 1.5, 3], [0, 2])
    yield from on_ridge("--scale 1", range(4), range(3))
    yield Invocation("sample ridge.json", lambda o: len(heights(o)) == 25 * 17)
    yield from on_ridge("--step 1.25", [0, 1.25, 2.5], [0, 1.25])
    yield from on_ridge("--step 2,0.75", [0, 2], [0, 0.75, 1.5])
    yield from on_ridge("--window 1,2,0.5,1 --size 2x2 --outside error", [1, 2], [0.5, 1])
    yield from on_ridge("--window 1,4,0,1 --size 2x2 --outside clamp", [1, 3], [0, 1])
    yield from on_ridge("--window 1,4,0,1 --size 2x2 --outside nan", [1, math.nan], [0, 1])
    yield from on_ridge("--like frame.asc", [0.5, 1.5], [1.5, 0.5])
    yield from measuring("ridge.json --at points.csv", lambda: [1.3, 2.7])
    yield Invocation(
        "sample parabola.json --size 3 --window 1,2", lambda o: heights(o) == approx([1, 2.25, 4])
    )


def shape():
    for slopes in ("bounded", "monotone", "spline"):
        yield from shaping(f"--slopes {slopes}", slopes=slopes)
    yield from shaping("--scheme quintic", scheme="quintic")
    yield from shaping("--tension 4", tension=4)
    # Without `export`, which parts this surface into its patches.
    yield from shaping("--scheme coons --tension auto", scheme="coons", tension="auto")[:-1]
    yield from shaping(
        "--set tension_x=[1,2,3,4] --set slopes=spline", tension_x=[1, 2, 3, 4], slopes="spline"
    )
    yield Invocation(
        "sample empty.json --set values=[0,1,4] --scheme cubic-curve --slopes smooth --size 5",
        lambda o: heights(o) == approx([0, 0.25, 1, 2.25, 4]),
    )
    data = {"nurbs": "--set points=[0,1,4]", "conic": ""}
    for scheme in WORDS["--scheme"]:
        values = "[0,1,4]" if scheme.endswith("curve") else "[[0,1,4],[1,2,5],[3,4,9]]"
        keys = data.get(scheme, f"--set values={values}")
        yield Invocation(
            f"info empty.json --scheme {scheme} {keys} --scale 1 --json",
            lambda o, scheme=scheme: o.json["scheme"] == scheme,
        )


def inputs():
    yield from reading("rows.csv --layout auto", [0, 4, 5, 6])
    yield from reading("rows.csv --layout xyz", [0, 4, 5, 6])
    yield from reading("rows.csv --layout matrix", [0, 0, 1, 6])
    yield from reading("square.csv --layout table", [0, 5, 7, 6])
    yield from reading("columns.csv --variable snow", [0, 5, 6, 7])
    yield from reading("two.json --surface 1", [0, 5, 6, 7])
    yield from reading("trimmed.json --untrimmed", [0, 1, 2, 3], vary="--vary weights=1:1:1")
    yield from measuring("marked.csv --nodata 99 --size 2x1", lambda: [0, math.nan])
    yield Invocation(
        "export marked.csv --nodata 99 -o out.json",
        lambda _: sampled("out.json --size 2x2") == approx([0, 1, 2, 3]),
    )
    yield Invocation("info loop.obj --scale 1 --json", lambda o: o.json["kind"] == "surface")
    yield Invocation("info loop.obj --no-fill --scale 1 --json", lambda o: o.json["kind"] == "curve")
    yield Invocation("sample loop.obj --no-fill --size 1", lambda o: o.column("surface") == [0, 1, 2, 3])
    yield Invocation("sweep loop.obj --no-fill --vary weights=1:1:1", lambda o: math.isnan(*o.column("area")))
    yield Invocation(
        "export loop.obj --no-fill -o out.json",
        lambda _: taut("info out.json --scale 1 --json").json["surfaces"] == 4,
    )


def running():
    # None of these may change a result.
    for options in ("--device auto", "--device cpu", "--threads 1", "--memory 1M"):
        yield from on_ridge(f"--size 3x2 {options}", [0, 1.5, 3], [0, 2])
    for gpu in ("cuda", "cuda:0", "cuda:all"):
        yield from on_ridge(f"--size 3x2 --device {gpu}", [0, 1.5, 3], [0, 2], needs="gpu")
        yield Invocation(f"sample {BOWL} --device {gpu}", lambda o: "cuda" in o.err, status=1, needs="no gpu")
    for precision, dtype in (("f32", "<f4"), ("f64", "<f8")):
        yield Invocation(
            f"sample {BOWL} --precision {precision} -o out.npy",
            lambda _, dtype=dtype: holds("out.npy", dtype),
        )
        # 0.1 is no float, so its rounding tells the precision.
        yield Invocation(
            f"sweep bowl.json --vary values.0.0=0.1:0.1:1 --size 1x1 --precision {precision}",
            lambda o, exact=precision == "f64": (o.column("min") == approx([0.1], abs=1e-12)) == exact,
        )
    # Each of these has a note to give, of the loop that it filled.
    for line in ("sample", "info --scale 1", "sweep --vary weights=1:1:1", "export -o out.json"):
        for quiet in ("-q", "--quiet"):
            yield Invocation(
                f"{line} loop.obj {quiet}", lambda o, line=line: o.err == "" and taut(f"{line} loop.obj").err
            )


def sample():
    # At (0.5, 1.5) on the bowl.
    p, q = 2.5, 6.5
    w = math.hypot(1, p, q)
    mean = (2 * (1 + q * q) - 2 * p * q + 4 * (1 + p * p)) / (2 * w**3)
    fields = {
        "value": 5.5,
        "dx": p,
        "dy": q,
        "dxx": 2,
        "dxy": 1,
        "dyy": 4,
        "gaussian": 7 / w**4,
        "mean": mean,
    }
    yield Invocation(
        f"sample bowl.json --window 0.5,1,1.5,2 --size 1x1 --field {','.join(fields)} --field normal",
        lambda o: all(o.column(name) == approx([z]) for name, z in (fields | {"normal_z": 1 / w}).items()),
    )
    yield Invocation("sample parabola.json --size 1 --field curvature", lambda o: heights(o) == approx([2]))
    yield Invocation(f"sample {BOWL} --output -", lambda o: heights(o)[-1] == approx(16))
    for extension in ("npy", "npz", "csv", "asc", "xyz", "tif", "tiff"):
        yield Invocation(
            f"sample {BOWL} -o out.{extension}",
            lambda _, name=f"out.{extension}": (
                sorted(sampled(f"{name} --scale 1")) == approx([0, 1, 2, 4, 4, 8, 8, 11, 16], abs=1e-5)
            ),
            needs="gdal" if extension.startswith("tif") else "",
        )
    for name, mark in {"a.png": b"\x89PNG", "a.ply": b"ply", "a.glb": b"glTF", "a.vtk": b"# vtk"}.items():
        yield Invocation(f"sample {BOWL} -o {name}", lambda _, name=name, mark=mark: starts(name, mark))
    yield Invocation(f"sample {BOWL} -o a.obj", lambda _: Path("a.obj").read_text().count("\nf ") == 8)
    yield Invocation("sample parabola.json -o a.svg", lambda _: holds("a.svg", "<svg"))
    # A plane needs two triangles, of 50 bytes each.
    yield Invocation(
        "sample two.json --surface 0 --tolerance 0.01 -o a.stl", lambda _: Path("a.stl").stat().st_size == 184
    )


def sweep():
    line = f"sweep {BOWL} --vary values.2.2=16:64:3"
    yield Invocation(line, lambda o: o.column("max") == approx([16, 40, 64]))
    yield Invocation(
        f"{line}:log --vary tension=1:2:2",
        lambda o: o.column("max") == approx([16, 16, 32, 32, 64, 64]) and o.column("tension") == [1, 2] * 3,
    )
    yield Invocation(f"{line} --against bowl.json", lambda o: o.column("max_error") == approx([0, 24, 48]))
    for flag in ("-o", "--output"):
        yield Invocation(f"{line} {flag} a.csv", lambda _: Path("a.csv").read_text() == taut(line).out)
    yield Invocation(
        f"{line} --frames f_{{:02}}.png", lambda _: all(starts(f"f_0{k}.png", b"\x89PNG") for k in range(3))
    )
    yield Invocation(f"{line} --measures area,min", lambda o: o.out.startswith("values.2.2,area,min\n"))
    for name in WORDS["--measures"]:
        yield Invocation(
            f"{line} --against bowl.json --measures {name} --plot a.svg --plot-measure {name}",
            lambda o, name=name: o.out.startswith(f"values.2.2,{name}\n") and holds("a.svg", name),
        )
    yield Invocation(f"{line} --plot a.svg --plot-measure overshoot", lambda _: holds("a.svg", "overshoot"))


def info():
    facts = {"scheme": "tensor", "surfaces": 1, "kind": "surface", "dimension": 1, "holes": False}
    facts |= {"size": [3, 3], "domain": [[0, 2], [0, 2]], "continuity": 99, "samples": 9}
    facts |= {"min": approx(0), "max": approx(16), "overshoot": approx(0), "convex_share": 1}
    facts |= {"energy": approx(88), "data_monotone": {"x": "rising", "y": "rising"}}
    yield Invocation(
        f"info {BOWL} --json",
        lambda o: (
            {key: o.json[key] for key in facts} == facts and {"area", "surface_monotone"} <= set(o.json)
        ),
    )
    yield Invocation(f"info {BOWL}", lambda o: re.search(r"^max +16$", o.out, re.MULTILINE))
    placed = "--set crs=EPSG:4326 --set height_unit=m --set transform=[[1,0,5],[0,1,5]]"
    keys = {"unit", "crs", "crs_wkt", "height_unit", "ground_unit", "transform", "nodata", "packing"}
    yield Invocation(
        f"info {BOWL} {placed} --set nodata=-1 --set packing=[2,0] --json", lambda o: keys <= set(o.json)
    )


def export():
    for extension in ("json", "obj", "step", "stp", "iges", "igs"):
        yield Invocation(
            f"export bowl.json --output out.{extension}",
            lambda _, name=f"out.{extension}": sampled(f"{name} --size 2x2") == approx([0, 4, 8, 16]),
            needs="" if extension in ("json", "obj") else "occt",
        )
    for unit in WORDS["--unit"]:
        yield Invocation(
            f"export bowl.json --unit {unit} -o out.json", lambda _, unit=unit: holds("out.json", f'"{unit}"')
        )
    round_base = "rough.json --scheme blend --set base=c-bspline"
    yield Invocation(
        f"export {round_base} --tolerance 1e-8 -o out.json",
        lambda _: sampled("out.json --size 12x4") == approx(sampled(f"{round_base} --size 12x4"), abs=1e-8),
    )


def bench_and_devices():
    quick = "bench --device cpu --shrink 64"
    keys = {"samples_per_second", "bytes_per_second", "share_of_fill", "noise", "to_host_samples_per_second"}
    yield Invocation(
        f"{quick} --filter tensor-normals --precision f64 --threads 1 --memory 1M -q --json",
        lambda o: (
            [(case["name"], case["device"], case["samples"]) for case in o.json]
            == [("tensor-normals", "cpu", 64 * 64)]
            and keys <= set(o.json[0])
            and o.json[0]["bytes_per_second"] / o.json[0]["samples_per_second"] == approx(4 * 8, rel=1e-3)
        ),
    )
    yield Invocation(f"{quick} --all --filter tensor/dxy/f32 --quiet", lambda o: "tensor/dxy/f32" in o.out)
    yield Invocation("devices", lambda o: o.out.startswith("cpu"))
    yield Invocation(
        "devices --json",
        lambda o: (
            o.json[0]["device"] == "cpu"
            and {"model", "architecture", "processors", "memory"} <= set(o.json[0])
        ),
    )
    yield Invocation("devices --check", lambda o: "no GPU to check" in o.err, needs="no gpu")


def failures():
    """Each exit status, and a word that the message must have."""
    bad_input = {
        "sample absent.csv": "absent.csv",
        "info empty.json": "values",
        "sample bowl.json --tension -1": "tension",
        "sample bowl.json --set version=1000": "version",
        "sample bowl.json --window 0,9,0,1": "outside",
        "sample rows.csv -o rows.csv": "rows.csv",
        "export bowl.json -o out.unknown": "out.unknown",
        "sweep bowl.json --vary tensoin=1:2:2": "tensoin",
    }
    bad_usage = {
        "": "sample",
        "smaple": "smaple",
        "sample": "INPUT",
        "sample bowl.json --szie 2x2": "--szie",
        "sample bowl.json --size 2x2 --scale 2": "--scale",
        "sample bowl.json --field valeu": "valeu",
        "sweep bowl.json": "--vary",
        "export bowl.json": "--output",
        "schemes tensr": "tensr",
    }
    for status, lines in ((1, bad_input), (2, bad_usage)):
        for line, word in lines.items():
            yield Invocation(line, lambda o, word=word: word in o.err, status)


GROUPS = (program, where, shape, inputs, running, sample, sweep, info, export, bench_and_devices, failures)
INVOCATIONS = [invocation for group in GROUPS for invocation in group()]
