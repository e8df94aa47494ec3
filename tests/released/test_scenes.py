"""Every released scene file opens whole, and gives the samples that it gave."""

import csv
import math
import os
from collections import defaultdict
from pathlib import Path

import pytest
from releases import HERE, RELEASES, read_json, run

TAUT = Path(os.environ["TAUT"])
RESAVE = Path(os.environ["TAUT_RESAVE"])

# Of a field's greatest size on a surface. SIMD targets differ in the last bits.
TOLERANCE = 1e-12

each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)
each_scene = pytest.mark.parametrize(
    ("release", "scene"),
    [
        pytest.param(release, scene, id=str(scene.relative_to(HERE)))
        for release in RELEASES
        for folder in ("scenes", "recorded/saved", "recorded/exported")
        for scene in sorted(release.glob(f"{folder}/*.json"))
    ],
)


def fields_in(table):
    """The numbers of each field of each surface, with a field's components together."""
    fields = defaultdict(list)
    for row in csv.DictReader(table.splitlines()):
        surface = row.pop("surface", "0")
        for column, number in row.items():
            fields[surface, column.partition("_")[0]].append(float(number))
    return fields


@each_scene
def test_a_scene_gives_its_recorded_samples(release, scene):
    options = read_json(release / "recorded/sampling.json")[scene.stem]
    suffix = ".exported.csv" if scene.parent.name == "exported" else ".csv"
    recorded = fields_in((release / "recorded/samples" / (scene.stem + suffix)).read_text())
    found = fields_in(run(TAUT, "sample", scene, *options).stdout)
    assert found.keys() == recorded.keys()
    for field, numbers in recorded.items():
        size = max(abs(number) for number in numbers if not math.isnan(number))
        assert found[field] == pytest.approx(numbers, rel=0, abs=TOLERANCE * size, nan_ok=True), field


@each_scene
def test_a_scene_opens_whole(release, scene, tmp_path):
    run(RESAVE, scene, tmp_path / "again.json")
    again, original = read_json(tmp_path / "again.json"), read_json(scene)
    if "data" in original:
        # A saved scene holds what that file held.
        original = read_json(release / "recorded/saved" / scene.name)
    # It is saved under today's version.
    assert again.pop("version") >= original.pop("version", 1)
    assert again == original


def uses_in(scene):
    """Yields (scheme, key), and (key, word) for each word and each key of a nested object."""
    for surface in scene.get("surfaces", []):
        yield from uses_in(surface)
    for key, value in scene.items():
        yield from [(scene.get("scheme", "tensor"), key), ("any", key)]
        if isinstance(value, str):
            yield key, value
    for entry in scene.get("local", []):
        yield from (("local", key) for key in entry)
    for loop in scene.get("trim", []):
        yield from (("trim", key) for part in [loop, *loop.get("curves", [])] for key in part)


@each_release
def test_the_scenes_use_every_key_and_word(release):
    manifest = read_json(release / "manifest.json")
    wanted = {("any", key) for key in manifest["common_keys"]}
    wanted |= {("trim", key) for key in manifest["trim_keys"]}
    for scheme, keys in read_json(release / "recorded/keys.json").items():
        for key, words in keys.items():
            wanted |= {(scheme, key), *((key, word) for word in words)}
    used = {use for path in HERE.glob("*/scenes/*.json") for use in uses_in(read_json(path))}
    assert wanted - used == set()


@each_release
def test_every_key_is_still_explained(release):
    for scheme, keys in read_json(release / "recorded/keys.json").items():
        first_words = {line.split()[0] for line in run(TAUT, "schemes", scheme).stdout.splitlines() if line}
        assert set(keys) <= first_words, scheme
