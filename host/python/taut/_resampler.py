"""Resampling arrays that are in memory."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from . import _core
from ._arguments import Floats, as_floats, counts_of, float_type_for, precision_of, run_of, scene_of
from ._axis import Axis
from ._outputs import prepare_outputs
from ._sites import on_axes

#: The most values of a stack that are converted or copied at a time.
_MOST_CONVERTED = 1 << 24


@dataclass(frozen=True)
class Resampler:
    """The arguments of `resample` that mean the same for every kind of array. It can be sent to a worker."""

    scale: float | Sequence[float]
    shape: Sequence[int] | None
    field: str
    dtype: DTypeLike | None
    markers: tuple[float, ...]  # Of holes. The first also marks those of the result.
    device: str
    threads: int | None
    keys: dict[str, Any]

    def axes(self, shape: tuple[int, ...], x: ArrayLike | None, y: ArrayLike | None) -> tuple[Axis, Axis]:
        """For an array of that shape: y, and then x."""
        if np.isnan(shape).any():
            raise ValueError("the array's chunk sizes are unknown; call its compute_chunk_sizes() first")
        if len(shape) < 2 or min(shape[-2:]) < 2:
            raise ValueError(f"resampling needs 2 rows of 2 in the last two axes, and the shape is {shape}")
        scales = np.ravel(as_floats(self.scale, "scale"))
        if len(scales) not in (1, 2) or not (np.isfinite(scales) & (scales > 0)).all():
            raise ValueError(
                f"scale takes a number above 0, or one for rows and one for columns, not {self.scale}"
            )
        scaled = [
            max(math.floor((n - 1) * k + 0.5), 1) + 1
            for n, k in zip(shape[-2:], scales[[0, -1]], strict=True)
        ]
        rows, columns = scaled if self.shape is None else counts_of(self.shape, 2)
        return Axis.whole("y", shape[-2], y, rows), Axis.whole("x", shape[-1], x, columns)

    def turned(self) -> "Resampler":
        """For an array whose last two axes have been exchanged."""
        return replace(
            self,
            scale=np.ravel(self.scale)[::-1].tolist(),
            shape=None if self.shape is None else self.shape[::-1],
        )

    def precision_for(self, dtype: np.dtype[Any]) -> np.dtype[Any]:
        usual = float_type_for(dtype, "the array")
        return usual if self.dtype is None else precision_of(self.dtype)

    @property
    def components(self) -> tuple[int, ...]:
        """The axis that the field adds, if it does."""
        return (3,) if self.field == "normal" else ()

    def __call__(self, block: Any, y: Axis, x: Axis) -> Any:
        """The samples of those axes, from the values at their nodes."""
        leading = block.shape[:-2]
        out = np.empty(
            (*leading, len(y.samples), len(x.samples), *self.components), self.precision_for(block.dtype)
        )
        if not self._sample_stack(block, y, x, out):
            self._sample_one_by_one(block, y, x, out)
        result = out
        if isinstance(block, np.ma.MaskedArray):
            result = np.ma.MaskedArray(out, np.isnan(out), fill_value=float(block.fill_value))
        if self.markers and self.field == "value":
            out[np.isnan(out)] = self.markers[0]
        return result

    def _sample_stack(self, block: Any, y: Axis, x: Axis, out: Floats) -> bool:
        """Shares the grids among the threads. False where each needs a look of its own, to warn or refuse."""
        count = math.prod(block.shape[:-2])
        if count < 2 or float_type_for(block.dtype, "the array").itemsize > out.itemsize:
            return False
        run, zeros = run_of(self.device, self.threads), np.broadcast_to(0.0, block.shape[-2:])
        grids, samples = block.reshape(count, *zeros.shape), out.reshape(count, *out.shape[block.ndim - 2 :])
        at_once = max(_MOST_CONVERTED // zeros.size, 1)
        try:
            surface = _core.Surface(scene_of({**self.keys, "x": x.nodes, "y": y.nodes, "values": zeros}), run)
            sites = on_axes(surface, x.positions(), y.positions())
            plan = _core.Plan(surface, sites.core, [self.field], out.dtype == np.float64, run)
            for first in range(0, count, at_once):
                values = as_floats(grids[first : first + at_once], "the array", markers=self.markers)
                outs = {self.field: samples[first : first + at_once]}
                outputs = prepare_outputs(sites, outs, None, out.dtype, None, False, (len(values),))
                plan.sample(outputs.arrays, _core.Tensor(np.ascontiguousarray(values), False), len(values))
        except ValueError:
            return False
        return True

    def _sample_one_by_one(self, block: Any, y: Axis, x: Axis, out: Floats) -> None:
        run, xs, ys = run_of(self.device, self.threads), x.positions(), y.positions()
        scene = scene_of({**self.keys, "x": x.nodes, "y": y.nodes})
        plan: _core.Plan | None = None
        for index in np.ndindex(block.shape[:-2]):
            values = as_floats(block[index], "the array", markers=self.markers)
            # A surface needs some value. Zeros stand in, so that the other arguments are still checked.
            void = np.isnan(values[0, 0]) and np.isnan(values).all()
            try:
                surface = _core.Surface(
                    scene | scene_of({"values": np.broadcast_to(0.0, values.shape) if void else values}), run
                )
            except ValueError as error:
                raise ValueError(_placed(str(error), index, y, x)) from None
            surface.components(self.field)
            if void:
                out[index] = np.nan
                continue
            if plan is None:
                sites = on_axes(surface, xs, ys)
                plan = _core.Plan(surface, sites.core, [self.field], out.dtype == np.float64, run)
            else:
                plan.update(surface)
            narrows = values.dtype != out.dtype
            outputs = prepare_outputs(
                sites.on(surface), {self.field: out[index]}, None, out.dtype, None, narrows
            )
            plan.sample(outputs.arrays, None, 1)


def _placed(message: str, index: tuple[int, ...], y: Axis, x: Axis) -> str:
    """Says which grid, or which part of one, a message counts its rows and columns in."""
    if len(y.nodes) <= y.cells or len(x.nodes) <= x.cells:
        return f"in the chunk from column {x.first_node}, row {y.first_node} on: {message}"
    return f"in the grid at {list(index)}: {message}" if index else message
