"""Heights onto a finer grid: one large one, or a stack of small ones."""

from functools import partial

import cv2
import numpy as np
import taut
from scipy.interpolate import RectBivariateSpline

from .agreement import (
    CATMULL_ROM,
    KEYS_CUBIC,
    ROUNDING,
    Agreement,
    Job,
    compared,
    other_kernel,
    same_surface,
)
from .data import Array, aligned, cell_aligned, hills, node_aligned
from .race import Conditions, Race, Runner


def upsample(given: Conditions, scale: int, slopes: str = "bounded") -> Race:
    nodes = 16 * max(8192 // scale // given.shrink // 16, 1)  # zimg needs rows of whole cache lines.
    side = nodes * scale
    z, out = hills(nodes, nodes), aligned((side, side))
    on_nodes, on_cells = node_aligned(side, nodes), cell_aligned(side, nodes)

    def ours(heights: Array) -> Array:
        surface = taut.Surface(heights, slopes=slopes, threads=given.threads)
        surface.sample(out=out, device="cpu", threads=given.threads)
        return out

    def opencv(heights: Array) -> Array:
        cv2.resize(heights, (side, side), out, interpolation=cv2.INTER_CUBIC)
        return out

    def zimg(name: str, avx512: bool) -> Runner:
        def job(heights: Array) -> Array:
            given.in_bands(side, partial(given.native.zimg_enlarge, heights, out, avx512))
            return out

        return Runner("zimg", name, partial(job, z), partial(other_kernel, job, nodes, on_cells, CATMULL_ROM))

    def scipy(heights: Array) -> Array:
        spline, at = RectBivariateSpline(np.arange(nodes), np.arange(nodes), heights), on_nodes[0]
        return given.fill_bands(out, lambda band: spline(at[band], at))

    runners = [
        Runner("taut", "taut", partial(ours, z), partial(same_surface, ours, z, on_nodes, slopes)),
        Runner(
            "opencv",
            "`resize`",
            partial(opencv, z),
            partial(other_kernel, opencv, nodes, on_cells, KEYS_CUBIC),
            partial(cv2.setNumThreads, given.threads),
        ),
        zimg("bicubic", avx512=False),
        *([zimg("bicubic, AVX-512 allowed", avx512=True)] if given.avx512 else []),
        Runner(
            "scipy",
            "`RectBivariateSpline`",
            partial(scipy, z),
            partial(same_surface, scipy, z, on_nodes, "spline"),
        ),
    ]
    return Race(f"{nodes}² heights to {side}² ({scale}×), `{slopes}`", out.size, runners, out)


def stack(given: Conditions) -> Race:
    """`taut.resample` allocates its output, so the peer does too."""
    count, nodes, scale = max(4000 // given.shrink**2, 4), 32, 4
    side = (nodes - 1) * scale + 1
    z = hills(count * nodes, nodes).reshape(count, nodes, nodes)

    def ours() -> Array:
        fine: Array = taut.resample(z, scale, device="cpu", threads=given.threads)
        return fine

    def check_ours() -> Agreement:
        singly = np.stack([taut.Surface(grid).sample((side, side), device="cpu") for grid in z])
        return compared(ours(), singly, ROUNDING, "the same surfaces, one at a time")

    def resize_each(grids: Array, out: Array, band: slice) -> None:
        for grid, fine in zip(grids[band], out[band], strict=True):
            cv2.resize(grid, (side, side), fine, interpolation=cv2.INTER_CUBIC)

    def one_loop(grids: Array) -> Array:
        out = np.empty((count, side, side), np.float32)
        resize_each(grids, out, slice(None))
        return out

    def loop_on_each_thread(grids: Array) -> Array:
        out = np.empty((count, side, side), np.float32)
        given.in_bands(count, partial(resize_each, grids, out))
        return out

    def opencv(name: str, job: Job, own_threads: int) -> Runner:
        # Each grid stands at a level of its own, so that one in another's place shows.
        levels = (np.arange(count, dtype=np.float32) % 7)[:, None, None]
        check = partial(
            other_kernel,
            lambda grid: job(grid + levels) - levels,
            nodes,
            cell_aligned(side, nodes),
            KEYS_CUBIC,
        )
        return Runner("opencv", name, partial(job, z), check, partial(cv2.setNumThreads, own_threads))

    runners = [
        Runner("taut", "taut", ours, check_ours),
        opencv("`resize` in a loop", one_loop, given.threads),
        opencv("`resize` in a loop on each thread", loop_on_each_thread, 1),
    ]
    return Race(f"{count:,} grids of {nodes}² at {scale}×", count * side**2, runners)
