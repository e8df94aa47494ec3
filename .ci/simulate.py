"""Runs the real program on a simulated GPU: holds the kernels to their counted work, and makes CUDA fail.

Usage: simulate.py TAUT GPUSIM
"""

import json
import os
import random
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

TAUT, GPUSIM = (os.path.abspath(path) for path in sys.argv[1:])
EXAMPLES = Path(__file__).resolve().parents[1] / "examples"
SIDE = 2049


def simulate(options: list[str], arguments: list[str]) -> tuple[subprocess.CompletedProcess[str], Any]:
    command = [GPUSIM, "--report", "report.json", *options, TAUT, "sample", *arguments]
    result = subprocess.run(
        command, stderr=subprocess.PIPE, text=True, env={**os.environ, "TAUT_PREFER_GPU": "1"}
    )
    report = Path("report.json")  # A run that never touches CUDA leaves none.
    return result, json.loads(report.read_text())["totals"] if report.exists() else None


def require(holds: bool, claim: str) -> None:
    if not holds:
        sys.exit(f"FAILED: {claim}")


def write_scenes() -> None:
    draw = random.Random(1).uniform

    def table(rows: int, columns: int, low: float, high: float) -> list[list[float]]:
        return [[draw(low, high) for _ in range(columns)] for _ in range(rows)]

    heights = table(129, 129, 0, 1)
    tensions = {"tension_x": table(129, 128, 1, 5), "tension_y": table(128, 129, 1, 5)}
    points = [[[i, j, draw(0, 1)] for i in range(16)] for j in range(16)]
    scenes: dict[str, dict[str, Any]] = {
        "tensor": {"values": heights},
        "coons": {"values": heights, **tensions},
        "nurbs": {"points": points, "weights": table(16, 16, 0.5, 2)},
    }
    for name, keys in scenes.items():
        Path(f"{name}.json").write_text(json.dumps({"scheme": name, **keys}))


def count_work() -> None:
    for name, limit in {"tensor": 12, "coons": 24, "nurbs": 56}.items():
        result, work = simulate(
            [], [f"{name}.json", "--size", f"{SIDE}x{SIDE}", "--device", "cuda", "-o", "out.npy"]
        )
        require(result.returncode == 0, result.stderr)
        instructions = 32 * work["warp_instructions"] / SIDE**2
        fill = work["global_store_bytes"] / (32 * work["global_store_sectors"])
        print(f"{name:8} {instructions:5.1f} instructions a sample, stores fill {fill:.1%} of their sectors")
        require(instructions <= limit, f"{name} takes at most {limit} instructions a sample")
        require(fill >= 0.9, f"{name} fills 90% of the sectors that it stores to")
        require(
            work["local_bytes"] == work["fp64_thread_instructions"] == 0,
            f"{name} has no local memory or fp64",
        )


def fail_each_call() -> None:
    job = ["tensor.json", "--size", "200x300", "--memory", "200K", "-o", "failing.npy"]
    for option, counter in {"--fail-malloc": "mallocs", "--fail-launch": "launches"}.items():
        for k in range(1, min(simulate([], job)[1][counter], 8) + 1):
            Path("failing.npy").unlink()
            result, work = simulate([option, str(k)], [*job, "--device", "cuda"])
            whole = Path("failing.npy").exists()
            require(result.returncode == (0 if whole else 1), f"{option} {k} gives a file or an error")
            require(work["leaked_bytes"] == 0, f"{option} {k} leaks nothing")
            result, work = simulate([option, str(k)], job)
            warnings = result.stderr.count("the CPU takes over")
            require(result.returncode == 0 and warnings <= 1, f"{option} {k} falls back: {result.stderr}")
        print(f"{option}: an error with --device cuda, and the CPU with auto")


def share_two_gpus() -> None:
    result, work = simulate(
        ["--devices", "2"], ["coons.json", "--size", "300x300", "--device", "cuda:all", "-o", "two.npy"]
    )
    require(result.returncode == 0 and min(work["launches_per_device"]) > 0, "two GPUs share the work")


def compare_examples() -> None:
    """Every scheme has an example, so this takes every kind of form through the dense kernels."""
    for scene in sorted(EXAMPLES.glob("*.json")):
        curve = "curve" in scene.stem or scene.stem == "conic"
        every = "value dx dxx curvature" if curve else "value dx dy dxx dxy dyy normal gaussian mean"
        for fields in ("value", every):
            job = [
                str(scene),
                "--size",
                "141" if curve else "141x9",
                *(f"--field={name}" for name in fields.split()),
            ]
            columns = []
            for device in ("cpu", "cuda"):
                result, _ = simulate([], [*job, "--device", device, "-o", "fields.csv"])
                require(result.returncode == 0, result.stderr)
                names, *rows = (line.split(",")[1:] for line in Path("fields.csv").read_text().splitlines())
                columns.append([[float(cell) for cell in column] for column in zip(*rows, strict=True)])
            for name, expected, found in zip(names, *columns, strict=True):
                # On a pole, the curvatures have half their digits, on any device.
                share = 1e-7 if scene.stem == "nurbs" and name in ("gaussian", "mean") else 1e-10
                tolerance = share * max(1, *map(abs, expected))
                agree = all(abs(a - b) <= tolerance for a, b in zip(expected, found, strict=True))
                require(agree, f"{scene.name} gives the CPU's {fields}")
    print("every example gives the CPU's fields")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        write_scenes()
        count_work()
        fail_each_call()
        share_two_gpus()
        compare_examples()
