"""What the races sample. The hills and the warp have the formulas of `taut bench`."""

import math
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]

WAVE_FREQUENCIES = (0.3, 0.2)  # Radians a node, along x and y. They differ, so that a transpose shows.


def aligned(shape: tuple[int, ...], values: Array | float = np.nan) -> Array:
    """float32 that starts on a cache line, as zimg needs, and whose pages have been touched."""
    size = 4 * math.prod(shape)
    memory = np.empty(size + 64, np.uint8)
    start = -memory.ctypes.data % 64
    array = memory[start : start + size].view(np.float32).reshape(shape)
    array[...] = values
    return array


def hills(rows: int, columns: int) -> Array:
    """Rough heights, which every runner is timed on."""
    j, i = np.ogrid[:rows, :columns]
    swell = np.cos(0.37 * j)
    noise = np.random.default_rng(1).uniform(-0.2, 0.2, (rows, columns))
    return aligned((rows, columns), 2 + swell * np.sin(0.29 * i + swell) + noise)


def waves(side: int) -> Array:
    """Smooth heights, on which a kernel's error has a known bound."""
    j, i = np.ogrid[:side, :side]
    return aligned((side, side), np.sin(WAVE_FREQUENCIES[0] * i) + np.cos(WAVE_FREQUENCIES[1] * j))


def random_positions(side: int, nodes: int) -> tuple[Array, Array]:
    x, y = np.random.default_rng(3).uniform(0, nodes - 1, (2, side, side)).astype(np.float32)
    return x, y


def smooth_warp(side: int, nodes: int) -> tuple[Array, Array]:
    """A turn and a ripple."""
    u, v = np.meshgrid(np.linspace(-1, 1, side), np.linspace(-1, 1, side), sparse=True)
    x = (nodes - 1) * (0.5 + 0.39 * u - 0.08 * v + 0.02 * np.sin(5 * v))
    y = (nodes - 1) * (0.5 + 0.08 * u + 0.39 * v + 0.02 * np.sin(4 * u))
    return x.astype(np.float32), y.astype(np.float32)


def node_aligned(side: int, nodes: int) -> tuple[Array, Array]:
    """The x and y of a grid whose first and last samples lie on nodes, as taut's and SciPy's do."""
    along = np.linspace(0, nodes - 1, side)
    return along, along[:, None]


def cell_aligned(side: int, nodes: int) -> tuple[Array, Array]:
    """The same for a grid that keeps the outer edges of the pixels, as those of image libraries do."""
    along = (np.arange(side) + 0.5) * nodes / side - 0.5
    return along, along[:, None]
