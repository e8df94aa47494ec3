"""The races and the peers, by the names that the command line takes."""

import subprocess
from collections.abc import Callable
from functools import partial
from importlib.metadata import version

import cv2

from . import files, grids, nurbs, points
from .data import random_positions, smooth_warp
from .race import Conditions, Race

RACES: dict[str, Callable[[Conditions], Race]] = {
    "upsample-2x": partial(grids.upsample, scale=2),
    "upsample-2x-smooth": partial(grids.upsample, scale=2, slopes="smooth"),
    "upsample-4x": partial(grids.upsample, scale=4),
    "upsample-8x": partial(grids.upsample, scale=8),
    "upsample-16x": partial(grids.upsample, scale=16),
    "scattered": partial(points.many_points, what="random positions", positions=random_positions),
    "warp": partial(points.many_points, what="positions along a smooth warp", positions=smooth_warp),
    "batch": grids.stack,
    "one-point": points.one_point,
    "nurbs": nurbs.points_and_normals,
    "geotiff": files.geotiff,
}


def _gdal_version(_: Conditions) -> str:
    """It prints "GDAL 3.6.2, released ..."."""
    return subprocess.check_output(["gdal_translate", "--version"], text=True).split()[1].rstrip(",")


# Each peer's own name, and how to find its version.
PEERS: dict[str, tuple[str, Callable[[Conditions], str]]] = {
    "opencv": ("OpenCV", lambda _: cv2.__version__),
    "zimg": ("zimg", lambda given: given.native.version("zimg")),
    "interpn": ("interpn", lambda _: version("interpn")),
    "scipy": ("SciPy", lambda _: version("scipy")),
    "splinepy": ("splinepy", lambda _: version("splinepy")),
    "occt": ("Open CASCADE", lambda given: given.native.version("occt")),
    "gdal": ("GDAL", _gdal_version),
}
