"""GeoTIFF to GeoTIFF, by whole processes, into the page cache."""

import os
import subprocess
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import taut

from .agreement import CATMULL_ROM, Agreement, Job, other_kernel, same_surface
from .data import Array, cell_aligned, hills, node_aligned
from .race import Conditions, Race, Runner


def geotiff(given: Conditions) -> Race:
    nodes = max(1024 // given.shrink, 16)
    side, z = 8 * nodes, hills(nodes, nodes)
    timed, checked, output, peak = (
        given.scratch / name for name in ("in.tif", "check.tif", "out.tif", "peak")
    )

    def save(heights: Array, path: Path) -> None:
        np.save(given.scratch / "heights.npy", heights)
        subprocess.run(
            [program, "sample", given.scratch / "heights.npy", "--scale", "1", "-qo", path], check=True
        )

    def runner(tool: str, name: str, command: list[str], check: Callable[[Job], Agreement]) -> Runner:
        def run(source: Path) -> None:
            line = [os.fspath(source) if word == "INPUT" else word for word in command]
            # A child of this process would start with its peak memory.
            subprocess.run(["time", "-f", "%M", "-o", peak, *line, output], check=True)

        def job(heights: Array) -> Array:
            save(heights, checked)
            run(checked)
            return np.array(taut.load(output).scene["values"])

        return Runner(
            tool,
            name,
            partial(run, timed),
            partial(check, job),
            partial(output.unlink, missing_ok=True),
            lambda: 1024 * int(peak.read_text()),
        )

    program = os.fspath(given.build / "bin" / "taut")
    save(z, timed)
    ours = f"sample INPUT --size {side}x{side} --device cpu --threads {given.threads} -q -o"
    gdal = (
        f"gdal_translate -q --config GDAL_NUM_THREADS {given.threads} -r cubic -outsize {side} {side} INPUT"
    )
    runners = [
        runner(
            "taut",
            "taut",
            [program, *ours.split()],
            lambda job: same_surface(job, z, node_aligned(side, nodes), "bounded"),
        ),
        runner(
            "gdal",
            "`gdal_translate -r cubic`",
            gdal.split(),
            lambda job: other_kernel(job, nodes, cell_aligned(side, nodes), CATMULL_ROM),
        ),
    ]
    return Race(f"GeoTIFF to GeoTIFF, {nodes}² to {side}²", side**2, runners)
