"""Records what a release offers, in the folder of its version.

Usage: PYTHONPATH=build/python build/venv/bin/python tests/released/record.py build/bin/taut
"""

import json
import shutil
import sys
import tempfile
from collections.abc import Mapping
from pathlib import Path

import taut
from releases import HERE, commands_in_help, flags_in_help, read_json, run
from signatures import describe

# These sizes put no sample on an inner knot of the scenes, where rounding could pick either span.
SURFACE_SAMPLES = ["--size", "5x4", "--field", "value,dx,dy,dxx,dxy"]
CURVE_SAMPLES = ["--size", "8", "--field", "value,dx,dxx"]


def write_entries(path: Path, entries: Mapping[str, object]) -> None:
    """JSON, with a line for each entry."""
    lines = [f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in entries.items()]
    path.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")


def record_interfaces(program: Path, recorded: Path) -> None:
    write_entries(recorded / "python.json", describe(taut))
    commands = ["", *commands_in_help(program)]
    write_entries(recorded / "flags.json", {command: flags_in_help(program, command) for command in commands})
    keys = {
        name: {key.name: key.choices for key in scheme.keys.values()}
        for name, scheme in taut.schemes().items()
    }
    write_entries(recorded / "keys.json", keys)


def record_scenes(program: Path, release: Path, recorded: Path) -> None:
    for folder in ("saved", "exported", "samples"):
        (recorded / folder).mkdir()
    exported = read_json(release / "manifest.json")["exported"]
    sampling: dict[str, list[str]] = {}
    for scene in sorted(release.glob("scenes/*.json")):
        surface = taut.load(scene)
        surface.save(recorded / "saved" / scene.name)
        options = [*(CURVE_SAMPLES if surface.is_curve else SURFACE_SAMPLES), "--precision", "f64"]
        sampling[scene.stem] = options
        run(program, "sample", scene, *options, "-o", recorded / f"samples/{scene.stem}.csv")
        if scene.stem in exported:
            export = recorded / "exported" / scene.name
            run(program, "export", scene, "-o", export)
            run(program, "sample", export, *options, "-o", recorded / f"samples/{scene.stem}.exported.csv")
    write_entries(recorded / "sampling.json", sampling)


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    program = Path(sys.argv[1])
    if run(program, "--version").stdout.split()[-1] != taut.__version__:
        sys.exit(f"{program} and the Python package are of different versions")
    release = HERE / taut.__version__.removesuffix(".0")
    if not (release / "manifest.json").exists():
        sys.exit(f"write {release / 'manifest.json'} first; README.md says what it holds")
    if (release / "recorded").exists():
        sys.exit(f"{release / 'recorded'} exists, and a record is never changed")
    with tempfile.TemporaryDirectory() as scratch:
        recorded = Path(scratch, "recorded")
        recorded.mkdir()
        record_interfaces(program, recorded)
        record_scenes(program, release, recorded)
        shutil.move(recorded, release)


if __name__ == "__main__":
    main()
