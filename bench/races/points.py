"""Heights at positions that form no grid: millions in a call, or one."""

from collections.abc import Callable
from functools import partial

import cv2
import numpy as np
import taut
from interpn import interpn
from scipy.interpolate import RectBivariateSpline
from scipy.ndimage import map_coordinates, spline_filter

from .agreement import CATMULL_ROM, KEYS_CUBIC, Positions, other_kernel, same_surface
from .data import Array, aligned, hills, random_positions
from .race import Conditions, Race, Runner


def many_points(given: Conditions, what: str, positions: Callable[[int, int], Positions]) -> Race:
    nodes, side = 512, max(3072 // given.shrink, 16)
    z, out, axis = hills(nodes, nodes), aligned((side, side)), np.arange(nodes, dtype=np.float32)
    x, y = at = positions(side, nodes)
    rows_and_columns = np.stack([y, x])

    def ours(heights: Array) -> Array:
        taut.Surface(heights, threads=given.threads)(x, y, out=out, device="cpu", threads=given.threads)
        return out

    def opencv(heights: Array) -> Array:
        cv2.remap(heights, x, y, cv2.INTER_CUBIC, out, cv2.BORDER_REPLICATE)
        return out

    def hermite(heights: Array) -> Array:
        interpn(
            [y, x],
            [axis, axis],
            heights,
            method="cubic",
            out=out,
            grid_kind="regular",
            max_threads=given.threads,
        )
        return out

    # On even nodes this is SciPy's fastest way. `RectBivariateSpline.ev` searches the knots for each point.
    def scipy(heights: Array) -> Array:
        net = spline_filter(heights, output=np.float32)
        given.in_bands(
            side, lambda band: map_coordinates(net, rows_and_columns[:, band], out[band], prefilter=False)
        )
        return out

    runners = [
        Runner("taut", "taut", partial(ours, z), partial(same_surface, ours, z, at, "bounded")),
        Runner(
            "opencv",
            "`remap`",
            partial(opencv, z),
            partial(other_kernel, opencv, nodes, at, KEYS_CUBIC),
            partial(cv2.setNumThreads, given.threads),
        ),
        Runner(
            "interpn", "cubic", partial(hermite, z), partial(other_kernel, hermite, nodes, at, CATMULL_ROM)
        ),
        # It is taut's spline but for the end conditions, whose effect falls by 2 - √3 at each node.
        Runner(
            "scipy",
            "`map_coordinates`",
            partial(scipy, z),
            partial(same_surface, scipy, z, at, "spline", margin=16),
        ),
    ]
    return Race(f"{side}² {what} on {nodes}² heights", out.size, runners, out)


def one_point(given: Conditions) -> Race:
    """A Python loop of calls on floats, on one thread. The grid is small, so that building counts little."""
    nodes = 64
    z = hills(nodes, nodes)
    x, y = at = random_positions(max(128 // given.shrink, 8), nodes)
    pairs = list(zip(x.ravel().tolist(), y.ravel().tolist(), strict=True))

    def ours(heights: Array) -> list[float]:
        surface = taut.Surface(heights, threads=given.threads)
        return [surface(column, row) for column, row in pairs]

    def scipy(heights: Array) -> list[float]:
        evaluate = RectBivariateSpline(np.arange(nodes), np.arange(nodes), heights).ev
        return [evaluate(row, column) for column, row in pairs]

    def runner(tool: str, name: str, job: Callable[[Array], list[float]], slopes: str) -> Runner:
        check = partial(same_surface, lambda heights: np.reshape(job(heights), x.shape), z, at, slopes)
        return Runner(tool, name, partial(job, z), check)

    runners = [
        runner("taut", "taut", ours, "bounded"),
        runner("scipy", "`RectBivariateSpline.ev`", scipy, "spline"),
    ]
    return Race(f"One point a call, on {nodes}² heights", len(pairs), runners)
