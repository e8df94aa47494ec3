"""Checks that a runner did its whole job, at the right positions."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
import taut

from .data import WAVE_FREQUENCIES, Array, waves

Job: TypeAlias = Callable[[Array], Array]  # From heights to samples.
Positions: TypeAlias = tuple[Array, Array]  # The x and y of the samples, which broadcast to their shape.

ROUNDING = 1e-5  # Some forty units in the last place of a float32 from 2 to 4, which the heights stay within.
KEYS_CUBIC = 1.5  # OpenCV's kernel, a = -0.75, has slopes this many times the central difference.
CATMULL_ROM = 1.0  # That of zimg, interpn and GDAL, a = -0.5.
_MOST_TIED_PROBES = 2
_PROBES = 200_000


@dataclass(frozen=True)
class Agreement:
    difference: float
    tolerance: float
    basis: str

    @property
    def holds(self) -> bool:
        return self.difference <= self.tolerance  # Not for NaN.


def compared(found: Array, expected: Array, tolerance: float, basis: str) -> Agreement:
    return Agreement(float(np.abs(found - expected).max()), tolerance, basis)


def with_taut(
    found: Array, surface: taut.Surface, at: Positions, tolerance: float, basis: str, margin: int = 0
) -> Agreement:
    """Compares with scattered float64 samples of the surface, at least `margin` nodes from its border.

    Every sample must have been written, over the NaN that outputs start with, and a random draw is compared.
    """
    if not np.isfinite(found).all():
        return Agreement(math.nan, tolerance, basis)
    index = np.unravel_index(np.random.default_rng(4).integers(found.size, size=_PROBES), found.shape)
    x, y = (np.broadcast_to(along, found.shape)[index].astype(np.float64) for along in at)
    inner = (np.minimum(x, y) >= margin) & (np.maximum(x, y) <= surface.x[-1] - margin)
    expected = surface(x[inner], y[inner], dtype=np.float64, device="cpu")
    # Where the limiter's test for room is a tie, f32 and f64 may choose different slopes (docs/schemes.md).
    # Such a probe is held to the scattered kernel's f32 samples instead, and counted.
    in_f32 = surface(x[inner], y[inner], dtype=np.float32, device="cpu")
    tied = np.abs(in_f32 - expected) > tolerance
    if surface.scene.get("slopes") == "bounded" and 0 < tied.sum() <= _MOST_TIED_PROBES:
        expected = np.where(tied, in_f32, expected)
        basis += f"; {tied.sum()} of the probes in f32, by a tie in the limiter"
    return compared(found[index][inner], expected, tolerance, basis)


def same_surface(job: Job, heights: Array, at: Positions, slopes: str, margin: int = 0) -> Agreement:
    """For a runner that computes one of taut's surfaces, on the heights that it is timed on."""
    surface = taut.Surface(heights, slopes=slopes)
    return with_taut(job(heights), surface, at, ROUNDING, f"the same surface, {slopes}", margin)


def kernel_tolerance(slope_gain: float, nodes: int) -> float:
    """How far cubic convolution may lie from the cubic spline, on `waves`.

    Along an axis it is the Hermite cubic whose slopes are `slope_gain` times the central differences. For a
    wave of frequency w those are c = slope_gain * sin(w) / w times the true slopes. Their weights t(1 - t)²
    and -t²(1 - t) have a sum of at most 1 / (6 √3) and a difference of at most 1 / 4, so the cubic lies
    within |c - 1| (w / (6 √3) + w² / 8) of that with true slopes. That one lies within w⁴ / 384 of the wave,
    and the spline within 5 w⁴ / 384. A peer may also round its positions to float32.
    """
    position_error = nodes * float(np.finfo(np.float32).eps)
    return ROUNDING + sum(
        abs(slope_gain * math.sin(w) / w - 1) * (w / (6 * math.sqrt(3)) + w**2 / 8)
        + 6 * w**4 / 384
        + w * position_error
        for w in WAVE_FREQUENCIES
    )


def other_kernel(job: Job, nodes: int, at: Positions, slope_gain: float) -> Agreement:
    """For cubic convolution, on smooth heights, away from the border that each library treats its own way."""
    heights = waves(nodes)
    spline = taut.Surface(heights, slopes="spline")
    tolerance = kernel_tolerance(slope_gain, nodes)
    return with_taut(job(heights), spline, at, tolerance, "another kernel, on smooth heights", margin=3)
