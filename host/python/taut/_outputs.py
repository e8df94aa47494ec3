"""The arrays that samples go into."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import DTypeLike

from . import _core
from ._arguments import precision_of
from ._gpu import DeviceArray, borrow, gpu_of
from ._messages import warn
from ._sites import Sites

#: Each field, its array, and the pitch of that array's rows.
FieldArrays: TypeAlias = Sequence[tuple[str, _core.Tensor, int]]


def outs_by_field(field: str | Sequence[str], out: Any) -> dict[str, Any]:
    """With None for each array that is still to be made."""
    if isinstance(field, str):
        return {field: out}
    if out is not None and (not isinstance(out, Mapping) or set(out) - set(field)):
        raise ValueError("with several fields, out is a dict of arrays by those fields' names")
    return {name: (out or {}).get(name) for name in field}


def _layout(sites: Sites, field: str, stack: tuple[int, ...]) -> tuple[tuple[int, ...], int]:
    """The shape of a field's array, and how many of its last axes make one row."""
    count, components = sites.surface.count, sites.surface.components(field)
    before, after = ((size,) if size > 1 else () for size in (count, components))
    return (*stack, *before, *sites.shape, *after), sites.row_axes + len(after)


def _pitch(tensor: _core.Tensor, row_axes: int) -> int | None:
    """From one row to the next, or None unless the rows are packed and evenly spaced."""
    axes = list(zip(tensor.shape, tensor.strides, strict=True))[::-1]
    row = math.prod(size for size, _ in axes[:row_axes])
    pitch = next((stride for size, stride in axes[row_axes:] if size > 1), row)
    for part, expected in ((axes[:row_axes], 1), (axes[row_axes:], pitch)):
        for size, stride in part:
            if size > 1 and stride != expected:
                return None
            expected *= size
    return pitch if pitch >= row else None


def _tensor_for(out: Any, field: str, shape: tuple[int, ...], stream: _core.Stream | None) -> _core.Tensor:
    if (gpu_of(out) is None) != (stream is None):
        raise ValueError(f"the samples stay on a GPU, so the out of {field} must be there too")
    tensor = _core.Tensor(out, True) if stream is None else borrow(out, stream, writable=True)
    if tuple(tensor.shape) != shape:
        raise ValueError(f"out has the shape {tuple(tensor.shape)}, and {field} needs {shape}")
    return tensor


@dataclass(frozen=True)
class Outputs:
    """The arrays of one call. With a stream, they are on its GPU and the work is queued."""

    outs: Mapping[str, Any]  #: As the caller gave them.
    made: dict[str, Any]  #: For the fields that have no out, or one that the library cannot write.
    arrays: FieldArrays
    precision: np.dtype[Any]
    stream: _core.Stream | None

    def fill(self, sample: Callable[[FieldArrays], None]) -> dict[str, Any]:
        """`sample` makes every field in one pass."""
        sample(self.arrays)
        found = {field: self.made[field] if out is None else out for field, out in self.outs.items()}
        for field, samples in found.items():
            if field in self.made and samples is not self.made[field]:
                np.asarray(samples)[...] = self.made[field]
            if isinstance(samples, np.ma.MaskedArray):
                samples.mask = np.isnan(samples.data)
            elif isinstance(samples, DeviceArray) and self.stream is not None:
                samples._follow(self.stream)
        return found


def prepare_outputs(
    sites: Sites,
    outs: Mapping[str, Any],
    dtype: DTypeLike | None,
    usual: DTypeLike,
    stream: _core.Stream | None = None,
    minds_detail: bool = True,
    stack: tuple[int, ...] = (),
) -> Outputs:
    """Checks the arrays that are given, and makes the others."""
    layouts = {field: _layout(sites, field, stack) for field in outs}
    tensors = {
        field: _tensor_for(out, field, layouts[field][0], stream)
        for field, out in outs.items()
        if out is not None
    }
    held = [np.dtype(f"f{tensor.itemsize}") for tensor in tensors.values()]
    precision = precision_of(dtype if dtype is not None else held[0] if held else usual)
    if any(other != precision for other in held):
        raise ValueError(f"the samples are {precision}, and out holds another type")

    if minds_detail and precision == np.float32 and sites.surface.needs_f64:
        warn("float32 loses the detail of these data, which is small beside their size; use float64")

    made: dict[str, Any] = {}
    targets = []
    for field, (shape, row_axes) in layouts.items():
        if field not in tensors or _pitch(tensors[field], row_axes) is None:
            if field in tensors and stream is not None:
                raise ValueError("an out on a GPU must have packed rows")
            made[field] = (
                np.empty(shape, precision) if stream is None else DeviceArray(stream, shape, precision)
            )
            tensors[field] = _tensor_for(made[field], field, shape, stream)
        targets.append((field, tensors[field], _pitch(tensors[field], row_axes) or 0))
    return Outputs(outs, made, targets, precision, stream)
