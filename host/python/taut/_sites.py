"""Where samples are taken."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arguments import Floats, Path, as_floats, counts_of, run_of
from ._gpu import borrow, gpu_of, is_packed, upload


@dataclass(frozen=True)
class Sites:
    surface: _core.Surface
    core: _core.Sites
    shape: tuple[int, ...]  #: Of one surface's samples.
    row_axes: int  #: How many of its last axes make one row.

    @staticmethod
    def of_grid(surface: _core.Surface, core: _core.Sites) -> "Sites":
        columns, rows = core.size
        return Sites(surface, core, (columns,) if surface.is_curve else (rows, columns), 1)

    def on(self, surface: _core.Surface) -> "Sites":
        """The same, on a surface with the same nodes."""
        return replace(self, surface=surface)


def given_axes(surface: _core.Surface, x: Any, y: Any) -> list[Any]:
    if (y is None) != surface.is_curve:
        raise ValueError("a curve takes x alone" if surface.is_curve else "a surface takes both x and y")
    return [x] if y is None else [x, y]


def on_axes(surface: _core.Surface, xs: ArrayLike, ys: ArrayLike | None) -> Sites:
    axes = [as_floats(axis, "an axis", np.float64) for axis in given_axes(surface, xs, ys)]
    if any(axis.ndim > 1 for axis in axes):
        raise ValueError(
            "a grid takes a list of positions for each axis; call the surface for scattered points"
        )
    tensors = [_core.Tensor(np.ascontiguousarray(axis), False) for axis in axes]
    return Sites.of_grid(surface, _core.Sites.grid(tensors))


def broadcast_points(surface: _core.Surface, x: ArrayLike, y: ArrayLike | None) -> Sequence[Floats]:
    """Each in float32 where that holds it exactly."""
    return np.broadcast_arrays(*(as_floats(at, "a position") for at in given_axes(surface, x, y)))


def at_points(surface: _core.Surface, x: ArrayLike, y: ArrayLike | None) -> Sites:
    axes = broadcast_points(surface, x, y)
    lists = [axis.reshape(-1) for axis in axes]
    # Two columns of one table are read in place.
    steps = {numbers.strides[0] // numbers.itemsize for numbers in lists}
    if len(steps) > 1 or min(steps) <= 0:
        lists = [np.array(numbers) for numbers in lists]
    tensors = [_core.Tensor(numbers, False) for numbers in lists]
    core = _core.Sites.points(tensors, max(tensors[0].strides[0], 1))
    return Sites(surface, core, axes[0].shape, axes[0].ndim)


def at_points_on_gpu(surface: _core.Surface, x: Any, y: Any, stream: _core.Stream) -> Sites:
    axes = given_axes(surface, x, y)
    if all(gpu_of(axis) is None for axis in axes):
        axes = [upload(axis, stream) for axis in broadcast_points(surface, x, y)]
    tensors = [borrow(axis, stream) for axis in axes if gpu_of(axis) is not None]
    shape, strides = tensors[0].shape, tensors[0].strides
    stride = max(strides[0], 1) if len(shape) == 1 else 1
    for tensor in tensors:
        alike = len(tensors) == len(axes) and tensor.shape == shape
        if not alike or not is_packed(tensor, stride):
            raise ValueError("positions on a GPU must be contiguous arrays of one shape")
    return Sites(surface, _core.Sites.points(tensors, stride), tuple(shape), len(shape))


@dataclass(frozen=True)
class Where:
    """The arguments that choose samples, which mean the same in every call that takes them."""

    shape: int | Sequence[int] | None = None
    scale: float | None = None
    step: float | Sequence[float] | None = None
    window: Sequence[float] | None = None
    like: Path | None = None
    at: ArrayLike | None = None

    def densities(self) -> list[str]:
        """The names of those that were given, and that say how many samples to take."""
        return [name for name, value in vars(self).items() if value is not None and name != "window"]

    def on(self, surface: _core.Surface, usual_scale: float | None = 8) -> Sites:
        """With no usual scale, one that is enough to measure by."""
        given = self.densities()
        if self.window is not None and (self.like is not None or self.at is not None):
            given.append("window")
        if len(given) > 1:
            raise ValueError(f"{given[0]} cannot be used with {given[1]}")
        axes = 1 if surface.is_curve else 2
        if self.like is not None:
            return Sites.of_grid(*_core.laid_on(surface, self.like, run_of()))
        if self.at is not None:
            table = as_floats(self.at, "at", np.float64)
            if table.shape[1:] != (axes,) and (table.ndim, axes) != (1, 1):
                raise ValueError(f"at takes an array of shape (N, {axes}), not {table.shape}")
            columns = table.reshape(-1, axes).T
            return at_points(surface, columns[0], columns[1] if axes == 2 else None)
        size = () if self.shape is None else counts_of(self.shape, axes)[::-1]
        step = [] if self.step is None else np.ravel(as_floats(self.step, "step")).tolist()
        if len(step) > axes:
            raise ValueError(f"step takes dx, or (dx, dy) for a surface, not {self.step}")
        if self.scale is not None and np.ndim(self.scale) > 0:
            raise ValueError(f"scale takes one number, not {self.scale}; shape takes one for each axis")
        scale = usual_scale if self.scale is None else float(self.scale)
        return Sites.of_grid(
            surface, _core.Sites.lattice(surface, size, step, scale, ends_of(self.window, axes))
        )


def ends_of(window: Sequence[float] | None, axes: int) -> list[tuple[float, float]]:
    if window is None:
        return []
    ends = np.ravel(as_floats(window, "window")).tolist()
    if len(ends) != 2 * axes:
        raise ValueError(f"window takes {'(x0, x1, y0, y1)' if axes == 2 else '(x0, x1)'}, not {window}")
    return list(zip(ends[::2], ends[1::2], strict=True))
