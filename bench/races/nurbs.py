"""Points and unit normals of a rational bicubic B-spline."""

from collections.abc import Callable
from functools import cache, partial

import numpy as np
import splinepy
import taut

from .agreement import Agreement, compared
from .data import Array, aligned, hills
from .race import Conditions, Race, Runner

_TOLERANCE = 5e-5  # Some fifty units in the last place of a float32 from 8 to 16, which the points reach.


def points_and_normals(given: Conditions) -> Race:
    nodes, side, random = 16, max(2048 // given.shrink, 16), np.random.default_rng(2)
    j, i = np.mgrid[:nodes, :nodes]
    points = np.dstack([i, j, hills(nodes, nodes)]) + random.uniform(-0.1, 0.1, (nodes, nodes, 3))
    weights, knots = random.uniform(0.6, 1.6, (nodes, nodes)), np.arange(nodes + 4.0)
    out = aligned((2, side, side, 3))
    along = np.linspace(3, nodes, side)
    queries = np.stack(np.meshgrid(along, along), axis=-1)

    def surface() -> taut.Surface:
        keys = {"degree": 3, "knots_x": knots, "knots_y": knots, "points": points, "weights": weights}
        return taut.Surface(None, None, None, "nurbs", threads=given.threads, **keys)

    def ours() -> None:
        outs = {"value": out[0], "normal": out[1]}
        surface().sample(field=list(outs), out=outs, device="cpu", threads=given.threads)

    def occt() -> None:
        given.in_bands(side, partial(given.native.occt_points_and_normals, points, weights, out))

    def with_splinepy() -> None:
        spline = splinepy.NURBS([3, 3], [knots, knots], points.reshape(-1, 3), weights.reshape(-1, 1))
        at = queries.reshape(-1, 2)
        out[0] = spline.evaluate(at, nthreads=given.threads).reshape(side, side, 3)
        dx, dy = (spline.derivative(at, order, nthreads=given.threads) for order in ([1, 0], [0, 1]))

        def unit_normals(band: slice) -> Array:
            area = np.cross(dx[band], dy[band])
            normals: Array = area / np.linalg.norm(area, axis=1, keepdims=True)
            return normals

        given.fill_bands(out[1].reshape(-1, 3), unit_normals)

    @cache
    def in_float64() -> Array:
        fields = surface().sample((side, side), ["value", "normal"], np.float64, device="cpu")
        return np.stack([fields["value"], fields["normal"]])

    def runner(tool: str, name: str, run: Callable[[], None]) -> Runner:
        def check() -> Agreement:
            run()
            return compared(out, in_float64(), _TOLERANCE, "the same surface")

        return Runner(tool, name, run, check)

    runners = [
        runner("taut", "taut", ours),
        runner("occt", "`D1`", occt),
        runner("splinepy", "`evaluate` and `derivative`", with_splinepy),
    ]
    return Race(f"{side}² NURBS points and normals", side**2, runners, out)
