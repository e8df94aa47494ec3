"""Arrays and archives as NumPy saves them, and as they get damaged."""

import io
import struct
import zipfile
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

GRID = np.arange(12.0).reshape(3, 4) ** 2
NODES = "--scale 1 --precision f64"


def npy_bytes(array):
    stream = io.BytesIO()
    np.save(stream, array)
    return stream.getvalue()


@pytest.mark.parametrize("order", "CF")
@pytest.mark.parametrize(
    "dtype",
    ["?", "u1", "i1", "<u2", ">i2", ">u4", "<i4", "<u8", ">i8", "<f2", ">f2", "<f4", ">f4", ">f8", "g", ">g"],
)
def test_every_real_type_is_read(taut, dtype, order):
    numbers = np.random.default_rng(3).uniform(-100, 100, (3, 4))
    array = np.array(abs(numbers) if "u" in dtype else numbers, dtype=dtype, order=order)
    np.save("in.npy", array)
    (np.savez if order == "C" else np.savez_compressed)("in.npz", array)
    for name in ("in.npy", "in.npz"):
        assert_allclose(taut.array(f"{name} {NODES}"), array.astype(float), atol=1e-12)


def test_every_finite_half_is_exact(taut):
    halves = np.arange(2**16, dtype=np.uint16).view(np.float16)
    halves = halves[np.isfinite(halves)].reshape(-1, 256)
    np.save("in.npy", halves)
    assert_array_equal(taut.array(f"in.npy {NODES}"), halves)


@pytest.mark.parametrize("version", [(1, 0), (2, 0), (3, 0)])
def test_points_in_fortran_order_and_every_version(taut, version):
    points = np.asfortranarray(np.random.default_rng(4).random((4, 5, 3)))
    with open("in.npy", "wb") as file:
        np.lib.format.write_array(file, points, version)
    assert_allclose(taut.array(f"in.npy {NODES}"), points, atol=1e-14)


@pytest.mark.parametrize("array", [GRID[None], GRID[..., None], np.asfortranarray(GRID[None, ..., None])])
def test_a_single_band_or_channel_is_a_grid(taut, array):
    np.save("in.npy", array)
    assert_array_equal(taut.array(f"in.npy {NODES}"), GRID)


@pytest.mark.parametrize(
    ("dtype", "marker"),
    [("f4", "-9999.9"), ("f2", "-999.9"), (">i2", "-32768"), ("f4", "-3.40282e38"), ("f8", "-inf")],
)
def test_a_marker_matches_what_it_was_stored_as(taut, dtype, marker):
    np.savez("in.npz", np.array([[1, 1, float(marker)]] * 2).astype(dtype))
    assert_array_equal(taut.array(f"in.npz --scale 1 --nodata={marker}"), [[1, 1, np.nan]] * 2)


def test_rows_of_nodes_need_their_layout_to_be_said(taut):
    np.save("in.npy", [(x, y, 10 * x + y) for x in range(5) for y in range(4)])
    assert "--layout xyz" in taut("info in.npy --scale 1").stderr
    assert_allclose(taut.at("in.npy --layout xyz", (3.5, 1.5)), [36.5])


def test_the_only_grid_is_found_among_other_entries(taut):
    np.savez_compressed(
        "in.npz", dx=0.5, title="Hill", history=np.array([{}, 1]), labels=[["a", "b"]] * 2, höhe=GRID
    )
    assert_array_equal(taut.array(f"in.npz {NODES}"), GRID)
    assert "not one of real numbers" in taut.error("sample in.npz --variable history")


def test_one_of_several_grids_is_picked_by_name(taut):
    np.savez("in.npz", rain=GRID, snow=-GRID)
    assert all(word in taut.error("sample in.npz") for word in ("--variable", "rain", "snow"))
    assert all(word in taut.error("sample in.npz --variable hail") for word in ("hail", "rain", "snow"))
    assert_array_equal(taut.array(f"in.npz --variable snow {NODES}"), -GRID)
    assert_array_equal(taut.array(f"{taut.scene(data='in.npz')} --variable snow {NODES}"), -GRID)


@pytest.mark.parametrize("meshed", [False, True])
def test_entries_named_as_axes_place_the_grid(taut, meshed):
    x, y = np.array([0, 1, 3, 7]), np.array([30, 20, 10])
    axes = np.meshgrid(x, y) if meshed else (x, y)
    np.savez("in.npz", X=axes[0], Y=axes[1], Z=10 * x + y[:, None])
    assert_allclose(taut.at("in.npz", (3.5, 15)), [50])


def test_an_axis_that_does_not_fit_is_noted(taut):
    np.savez("in.npz", x=[1, 2, 3], z=GRID)
    assert 'left out "x"' in taut("info in.npz --scale 1").stderr


def test_tauts_own_archive_reads_back(taut, rough):
    taut(f"sample {rough} --field dx --field value {NODES} -o both.npz")
    assert_array_equal(taut.array(f"both.npz {NODES}"), np.load(rough))
    assert_array_equal(taut.array(f"both.npz --variable dx {NODES}"), np.load("both.npz")["dx"])


@pytest.mark.parametrize("save", [np.savez, np.savez_compressed])
def test_sizes_and_offsets_in_zip64_form_are_read(taut, save, monkeypatch):
    monkeypatch.setattr(zipfile, "ZIP64_LIMIT", 0)
    save("in.npz", x=np.arange(4), z=GRID)
    assert b"PK\6\6" in Path("in.npz").read_bytes()
    assert_array_equal(taut.array(f"in.npz {NODES}"), GRID)


def test_an_archive_from_a_zip_tool_is_read(taut):
    with zipfile.ZipFile("in.npz", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.comment = b"A comment"
        archive.writestr("notes.txt", "Not an array")
        archive.writestr("__MACOSX/._z.npy", "Nor this")
        archive.writestr("z.npy", npy_bytes(GRID))
    assert_array_equal(taut.array(f"in.npz {NODES}"), GRID)


@pytest.mark.parametrize("save", [np.savez, np.savez_compressed])
def test_a_damaged_archive_is_never_misread(taut, save):
    grid = np.random.default_rng(6).random((5, 6))
    save("good.npz", z=grid)
    good = Path("good.npz").read_bytes()
    flipped = bytearray(good)
    flipped[len(good) // 2] ^= 1
    for damaged in (good[:-1], good[: len(good) // 2], good[10:], flipped):
        Path("in.npz").write_bytes(damaged)
        assert "in.npz" in taut.error("sample in.npz")


def test_sizes_that_an_archive_cannot_hold_are_refused(taut):
    with zipfile.ZipFile("in.npz", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("z.npy", npy_bytes(GRID).replace(b"(3, 4), }" + b" " * 8, b"(30000, 10000), }"))
    assert "claims an array" in taut.error("sample in.npz")

    lying = bytearray(Path("in.npz").read_bytes())
    struct.pack_into("<I", lying, lying.rindex(b"PK\1\2") + 24, 4_000_000_000)
    Path("in.npz").write_bytes(lying)
    assert "claims 4 GB" in taut.error("sample in.npz")


def test_other_compression_is_named(taut):
    with zipfile.ZipFile("in.npz", "w", zipfile.ZIP_BZIP2) as archive:
        archive.writestr("z.npy", npy_bytes(GRID))
    assert "other than deflate" in taut.error("sample in.npz")
