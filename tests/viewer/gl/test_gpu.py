"""Both ways from a GPU's kernels to the screen, against the CPU's picture."""

import os

import pytest
from conftest import changed_share

THROUGH_THE_HOST = "samples go through the host"


@pytest.fixture(autouse=True)
def gpu(run, tmp_path):
    result = run("--device", "cuda", "--resolution", "16", "--screenshot", tmp_path / "trial.png")
    if result.returncode == 1 and "is not available" in result.stderr:
        pytest.skip(result.stderr)


def test_falls_back_to_a_mapped_buffer(render):
    # Software draws this display, so no GPU can register its buffers.
    picture, said = render("--device", "cuda", "--colour", "mean")
    assert said.count(THROUGH_THE_HOST) == 1
    assert changed_share(picture, render("--device", "cpu", "--colour", "mean")[0]) < 0.001


@pytest.mark.parametrize("failing", ["", "register", "map", "pointer"])
def test_kernels_write_into_a_registered_buffer(render, failing):
    if not (mock := os.environ.get("TAUT_MOCK_INTEROP")):
        pytest.skip("the CUDA runtime is linked statically, so its interop calls cannot be replaced")
    preload = f"{mock} {os.environ.get('LD_PRELOAD', '')}"
    picture, said = render("--colour", "mean", LD_PRELOAD=preload, MOCK_INTEROP_FAILS=failing)
    calls = [line.split()[1] for line in said.splitlines() if line.startswith("interop ")]
    assert (
        calls
        == {
            "": ["register", "map", "pointer", "unmap", "unregister"],
            "register": ["register"],
            "map": ["register", "map", "unregister"],
            "pointer": ["register", "map", "pointer", "unmap", "unregister"],
        }[failing]
    )
    assert (THROUGH_THE_HOST in said) == bool(failing)
    assert changed_share(picture, render("--device", "cpu", "--colour", "mean")[0]) < 0.001
