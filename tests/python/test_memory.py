"""What a job adds to a process's peak memory, beyond its input and its output."""

import subprocess
import sys

import pytest

PROGRAM = """
import numpy as np
import taut

def peak():
    with open("/proc/self/status") as status:
        return next(int(line.split()[1]) for line in status if line.startswith("VmHWM")) / 1024

random = np.random.default_rng(1)
taut.resample(random.random((300, 300)), scale=2)
z = random.random((2048, 2048), dtype=np.float32)
x, y = random.random((2, 4096, 1024), dtype=np.float32)
out = np.ones((4096, 1024), np.float32)
before = peak()
{job}
print(peak() - before)
"""


def megabytes_added(job):
    program = PROGRAM.format(job=job)
    return float(subprocess.run([sys.executable, "-c", program], check=True, capture_output=True).stdout)


@pytest.mark.parametrize("keys", ["", "slopes='smooth', tension=3", "x=np.geomspace(1, 9, 2048)"])
def test_local_slopes_store_no_coefficients(keys):
    assert megabytes_added(f"taut.Surface(z, {keys}).sample(out=out, threads=2)") < 8


def test_global_slopes_do():
    assert megabytes_added("taut.Surface(z, slopes='spline').sample(out=out, threads=2)") > 60


def test_float32_positions_are_not_copied():
    assert megabytes_added("taut.Surface(z[:9, :9])(x, y, out=out, threads=2)") < 8
