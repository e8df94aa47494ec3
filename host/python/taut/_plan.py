"""The Plan class."""

from __future__ import annotations

import math
import threading
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import DTypeLike

from . import _core
from ._arguments import Floats, as_floats, precision_of
from ._gpu import borrow, gpu_for, gpu_of, is_packed, open_stream, upload
from ._outputs import outs_by_field, prepare_outputs
from ._sites import Sites, Where

if TYPE_CHECKING:
    from ._surface import Surface


@dataclass(frozen=True)
class _Prepared:
    """The library's plan, which has one precision and one kind of memory."""

    native: _core.Plan
    precision: np.dtype[Any]
    gpu: str | None
    stream: _core.Stream | None


@dataclass(frozen=True)
class _Values:
    tensor: _core.Tensor  #: Packed.
    stack: tuple[int, ...]  #: The axes in front of one set.


class Plan:
    """Samples the same positions again and again. `Surface.plan` makes one.

    It does once whatever does not depend on the call, and gives the very numbers that `Surface.sample` does.
    Any number of threads may share it.

        plan = surface.plan(shape=(1080, 1920))
        for heights in frames:
            plan(heights, out=picture)
    """

    def __init__(
        self,
        surface: Surface,
        where: Where,
        field: str | Sequence[str],
        dtype: DTypeLike | None,
        out: Any,
        run: _core.Run,
        keep_on_device: bool,
        stream: int | None,
    ) -> None:
        self._where, self._dtype, self._out, self._run = where, dtype, out, run
        self._field = field if isinstance(field, str) else list(field)
        self._keep_on_device, self._callers_stream = keep_on_device, stream
        self._lock = threading.Lock()
        self._adopt(surface, where.on(surface._native))

        outs = [array for array in outs_by_field(field, out).values() if array is not None]
        held = [array.dtype for array in outs if isinstance(getattr(array, "dtype", None), np.dtype)]
        gpu = gpu_for(outs, run, keep_on_device or (stream is not None and not outs), stream)
        precision = precision_of(dtype if dtype is not None else held[0] if held else np.float32)
        self._prepared = self._prepare(precision, gpu, open_stream(gpu, stream))

    @property
    def surface(self) -> Surface:
        """What it samples, unless a call gives other values."""
        return self._surface

    @property
    def device(self) -> str:
        """Where its next call will run, such as "cpu" or "cuda:0"."""
        return self._prepared.native.device

    def __repr__(self) -> str:
        return f"<taut.Plan: {self._field!r} at {self._sites.shape} on {self.device}>"

    def __call__(self, values: Any = None, out: Any = None) -> Any:
        """The samples, as `Surface.sample` gives them.

        Args:
            values: For this call alone, in place of the surface's own heights, points or control points, and
                in their shape; on the host or a GPU. For several surfaces, one such array for each.
                Any further axes in front make a stack, and stand in front of the samples too.
            out: As in `Surface.sample`; by default the plan's own. If its type or its place differs from the
                last call's, the plan is made again.
        """
        out = self._out if out is None else out
        outs = outs_by_field(self._field, out)
        gpu = gpu_for([values, *outs.values()], self._run, self._keep_on_device, self._callers_stream)
        prepared = self._prepared
        stream = prepared.stream if gpu == prepared.gpu else open_stream(gpu, self._callers_stream)
        given = None if values is None else self._packed(values, stream)
        stack = () if given is None else given.stack
        outputs = prepare_outputs(self._sites, outs, self._dtype, np.float32, stream, given is None, stack)
        if (outputs.precision, gpu) != (prepared.precision, prepared.gpu):
            with self._lock:
                prepared = self._prepared = self._prepare(outputs.precision, gpu, stream)
        tensor = None if given is None else given.tensor
        found = outputs.fill(lambda arrays: prepared.native.sample(arrays, tensor, math.prod(stack)))
        if stream is not None and self._callers_stream is None and (out is not None or values is not None):
            stream.wait()  # The owners of those arrays know nothing of this stream.
        return found[self._field] if isinstance(self._field, str) else found

    def update(self, surface: Surface | None = None, /, **keys: Any) -> None:
        """Goes over to another surface of the same scheme and nodes, or sets keys as `Surface.replace` does.

        Only what differs is made again. If it raises, the plan is as it was.
        """
        if surface is not None and not isinstance(surface, type(self._surface)):
            raise TypeError(f"update takes a Surface or keys, not {type(surface).__name__}; try values=")
        with self._lock:
            native, start = self._prepared.native, self._surface if surface is None else surface
            if surface is None and self._where.like is None:
                native.update_keys(start._changes(keys))
                self._adopt(start._around(native.surface), self._sites.on(native.surface))
                return
            start = start.replace(**keys) if keys else start
            sites = (
                self._sites.on(start._native) if self._where.like is None else self._where.on(start._native)
            )
            native.update(sites.surface)
            self._adopt(start, sites)

    def _adopt(self, surface: Surface, sites: Sites) -> None:
        self._surface, self._sites = surface, sites
        self._replaceable: _Replaceable | None = None

    def _prepare(self, precision: np.dtype[Any], gpu: str | None, stream: _core.Stream | None) -> _Prepared:
        run = self._run if stream is None else self._run.queued_on(stream)
        fields = list(outs_by_field(self._field, None))
        native = _core.Plan(self._sites.surface, self._sites.core, fields, precision == np.float64, run)
        return _Prepared(native, precision, gpu, stream)

    def _packed(self, values: Any, stream: _core.Stream | None) -> _Values:
        """Where the library reads them."""
        own = self._replaceable = self._replaceable or _Replaceable.of(self._surface, self._sites)
        if stream is not None and gpu_of(values) is not None:
            tensor = borrow(values, stream)
            if not is_packed(tensor):
                raise ValueError("values on a GPU must be a contiguous array")
            return _Values(tensor, own.stack_of(tuple(tensor.shape)))
        numbers, stack = own.on_host(values)
        tensor = _core.Tensor(numbers, False) if stream is None else borrow(upload(numbers, stream), stream)
        return _Values(tensor, stack)


@dataclass(frozen=True)
class _Replaceable:
    """The numbers of each surface that a call may replace."""

    shapes: list[tuple[int, ...]]
    markers: list[float]  #: Of holes.

    @staticmethod
    def of(surface: Surface, sites: Sites) -> _Replaceable:
        scenes = [part.scene for part in surface]
        arrays = [scene[key] for scene in scenes for key in ("values", "points") if key in scene]
        if len(arrays) != len(scenes):
            raise ValueError(f'this {surface.scheme} surface has no "values" or "points" to replace')
        if any(sites.surface.nodes(axis) != surface._native.nodes(axis) for axis in (0, 1)):
            raise ValueError(
                "the raster of like is turned another way, so give other values by update(values=)"
            )
        marked = len(scenes) == 1 and "nodata" in scenes[0] and "packing" not in scenes[0]
        return _Replaceable([np.shape(array) for array in arrays], [scenes[0]["nodata"]] if marked else [])

    def stack_of(self, shape: tuple[int, ...]) -> tuple[int, ...]:
        wanted = self.shapes[0] if len(self.shapes) == 1 else (len(self.shapes), *self.shapes[0])
        if len(set(self.shapes)) > 1:
            raise ValueError(
                "these surfaces differ in shape, so values takes a list of host arrays, one for each"
            )
        if shape[-len(wanted) :] != wanted:
            raise ValueError(f"values has the shape {shape}, and the plan takes {wanted}")
        return shape[: -len(wanted)]

    def on_host(self, values: Any) -> tuple[Floats, tuple[int, ...]]:
        if len(set(self.shapes)) > 1 and isinstance(values, list | tuple):
            arrays = [as_floats(array, "values") for array in values]
            if (shapes := [array.shape for array in arrays]) != self.shapes:
                raise ValueError(f"values has the shapes {shapes}, and the plan takes {self.shapes}")
            return np.concatenate([array.ravel() for array in arrays]), ()
        numbers = as_floats(values, "values", markers=self.markers)
        return np.ascontiguousarray(numbers), self.stack_of(numbers.shape)
