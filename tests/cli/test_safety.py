"""Whatever goes wrong, no file is lost or left behind, and memory stays within bounds."""

import os
import pty
import resource
import signal
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

SANITIZED = os.environ.get("TAUT_SANITIZED") == "1"
needs_plain_build = pytest.mark.skipif(SANITIZED, reason="the sanitizers' own memory would be counted")


def peak_bytes(taut, line):
    """Through a fresh process, since a child starts with its parent's peak."""
    script = (
        "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True);"
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    return 1024 * int(subprocess.check_output([sys.executable, "-c", script, taut.program, *line.split()]))


def test_no_input_is_overwritten_under_any_name(taut, rough):
    before = Path(rough).read_bytes()
    os.symlink(rough, "soft.npy")
    os.link(rough, "hard.npy")
    scene = taut.scene(data=rough)
    taut.file("at.csv", "1,1\n")
    for line in (
        f"sample {rough} -o ./{rough}",
        f"sample {rough} -o soft.npy",
        f"sample {rough} -o hard.npy",
        f"sample {scene} -o {rough}",
        f"sample {scene} --at at.csv -o at.csv",
        f"export {scene} -o {scene}",
    ):
        assert "is an input" in taut.error(line)
    assert Path(rough).read_bytes() == before


@pytest.mark.parametrize("name", ["out.npy", "out.npz", "out.csv", "out.ply", "out.png"])
def test_a_write_that_fails_keeps_the_old_file(taut, rough, name):
    taut.file(name, "old")
    result = taut(
        f"sample {rough} --size 1000x700 -o {name}",
        status=1,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000)),
    )
    assert f"cannot write {name}" in result.stderr
    assert Path(name).read_text() == "old"
    assert sorted(os.listdir()) == [name, rough]


@pytest.mark.parametrize("line", ["sample", "info"])
def test_a_full_standard_output_is_an_error(taut, rough, line):
    with open("/dev/full", "w") as full:
        assert "No space" in taut(f"{line} {rough} --scale 2", status=1, stdout=full).stderr


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGTERM])
def test_a_terminal_shows_progress_and_an_interruption_leaves_nothing(taut, rough, ending):
    taut.file("out.png", "old")
    screen, terminal = pty.openpty()
    # Either takes its build many seconds, so the signal comes in the middle.
    size = ["--size", "2500x2500", "--memory", "1M"] if SANITIZED else ["--size", "20000x20000"]
    with subprocess.Popen(
        [taut.program, "sample", rough, *size, "-o", "out.png"],
        stderr=terminal,
        preexec_fn=lambda: signal.signal(ending, signal.SIG_DFL),
    ) as process:
        os.close(terminal)
        shown = os.read(screen, 100)
        process.send_signal(ending)
    os.close(screen)
    assert b"%" in shown
    assert process.returncode == -ending
    assert Path("out.png").read_text() == "old"
    assert sorted(os.listdir()) == ["out.png", rough]


def test_what_cannot_be_written_is_refused_at_once(taut, rough):
    assert "the disk has" in taut.error(f"sample {rough} --size 90000000x90000000 -o out.npy")
    assert "take fewer" in taut.error(f"sample {rough} --size 4294967296x4294967296 -o out.npy")
    assert "too many" in taut.error(f"sample {rough} --step 1e-300 -o out.npy")
    assert "no such folder" in taut.error(f"sample {rough} -o absent/out.npy")
    assert os.listdir() == [rough]


@needs_plain_build
def test_a_large_output_streams(taut, rough):
    small = peak_bytes(taut, f"sample {rough} --device cpu -o out.npy")
    assert (
        peak_bytes(taut, f"sample {rough} --device cpu --size 6000x5000 --memory 2M -o out.npy")
        < small + 12e6
    )
    os.remove("out.npy")


@needs_plain_build
@pytest.mark.parametrize("name", ["big.npy", "big.csv"])
def test_a_large_grid_takes_under_40_bytes_a_node(taut, rough, name):
    grid = np.random.default_rng(5).random((1201, 1201))
    if name == "big.npy":
        np.save(name, grid)
    else:
        np.savetxt(name, grid, delimiter=",")
    options = "--device cpu --scale 1 --memory 2M -o out.npy"
    assert (
        peak_bytes(taut, f"sample {name} {options}")
        < peak_bytes(taut, f"sample {rough} {options}") + 40 * grid.size
    )
