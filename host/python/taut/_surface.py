"""The Surface class."""

from __future__ import annotations

import operator
import os
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from . import _core
from ._arguments import Floats, Path, precision_of, run_of, scene_of
from ._gpu import gpu_for, open_stream
from ._labels import grid_keys
from ._outputs import outs_by_field, prepare_outputs
from ._plan import Plan
from ._sites import Sites, Where, at_points, at_points_on_gpu, on_axes

#: The types of a position that goes straight to the evaluator.
_SCALARS = frozenset({float, int, *(np.dtype(code).type for code in "efd" + np.typecodes["AllInteger"])})


class Surface:
    """A surface or a curve that is ready to sample, or several. It is immutable, and can be pickled.

    Args:
        values: Heights [ny][nx] or points [ny][nx][3], of any real type. NaN, masked numbers and `nodata`
            are holes. Floats are not copied, so leave them unchanged while the surface is in use.
        x, y: The nodes along a row and down a column; 0, 1, 2, ... by default, or a DataArray's coordinates.
        scheme: One of `taut.schemes()`; "tensor" by default.
        threads: The most that checking the data may use.
        **keys: The other keys of a scene, such as `tension=2`, `slopes="spline"` or `surfaces=[...]`.
    """

    _native: _core.Surface
    _scalar_calls: _core.ScalarCalls | None = None

    def __init__(
        self,
        values: ArrayLike | None = None,
        x: ArrayLike | None = None,
        y: ArrayLike | None = None,
        scheme: str | None = None,
        *,
        threads: int | None = None,
        **keys: Any,
    ) -> None:
        keys = {"scheme": scheme, **grid_keys(values, x, y), **keys}
        run = run_of(threads=threads)
        if (path := keys.pop("data", None)) is not None:
            self._native = _core.load(
                path, scene_of(keys), run, "auto", keys.get("nodata"), "", True, False, []
            )
        else:
            self._native = _core.Surface(scene_of(keys), run)

    @classmethod
    def _around(cls, core: _core.Surface) -> Surface:
        surface = cls.__new__(cls)
        surface._native = core
        return surface

    def __getstate__(self) -> dict[str, Any]:
        return self.scene

    def __setstate__(self, scene: dict[str, Any]) -> None:
        self._native = _core.Surface(scene_of(scene), run_of())

    def __repr__(self) -> str:
        nodes = " x ".join(str(len(self._native.nodes(axis))) for axis in range(len(self.domain)))
        several = f"{len(self)} surfaces, the first " if len(self) > 1 else ""
        return f"<taut.Surface: {several}{self.scheme}, {nodes} nodes>"

    def __len__(self) -> int:
        """How many surfaces the scene holds."""
        return self._native.count

    def __getitem__(self, index: int) -> Surface:
        """One of them, sharing its coefficients."""
        if not -len(self) <= operator.index(index) < len(self):
            raise IndexError(f"there is no surface {index}; the last is {len(self) - 1}")
        return self._around(self._native.part(index % len(self)))

    def __iter__(self) -> Iterator[Surface]:
        return (self[index] for index in range(len(self)))

    @property
    def scene(self) -> dict[str, Any]:
        """Its keys, with read-only views of their arrays. `Surface(**scene)` builds it again."""
        return self._native.scene()

    @property
    def scheme(self) -> str:
        """That of the first surface."""
        return self._native.scheme

    @property
    def x(self) -> Floats:
        """The first surface's nodes along a row, or its distinct knots, in the scene's order."""
        return np.array(self._native.nodes(0))

    @property
    def y(self) -> Floats:
        """The same down a column. A curve has the one node 0."""
        return np.array(self._native.nodes(1))

    @property
    def domain(self) -> tuple[tuple[float, float], ...]:
        """The first surface's ((x0, x1), (y0, y1)), ascending; for a curve, ((x0, x1),)."""
        return tuple(
            (min(nodes), max(nodes)) for nodes in map(self._native.nodes, range(1 if self.is_curve else 2))
        )

    @property
    def is_curve(self) -> bool:
        """Whether it has x alone."""
        return self._native.is_curve

    @property
    def dimension(self) -> int:
        """The numbers in a value: 1 for heights, 2 for a plane curve, 3 for points."""
        return self._native.dimension

    @property
    def has_holes(self) -> bool:
        """Whether a value is missing, or a trim cuts it."""
        return self._native.has_holes

    def replace(self, **keys: Any) -> Surface:
        """A surface with these keys set over this one's, on each of its surfaces.

        A new `scheme` drops the old one's own keys, and `tension` also replaces `tension_x` and `tension_y`.
        """
        return self._around(self._native.replaced(self._changes(keys), run_of()))

    def _changes(self, keys: dict[str, Any]) -> dict[str, Any]:
        """The arguments of `replace`, as the extension takes them."""
        if unset := [key for key, value in keys.items() if value is None]:
            raise ValueError(f'"{unset[0]}" cannot be set to None; build a Surface without it')
        if len(self) == 1 and keys.keys() & {"values", "nodata"}:
            own = self.scene  # The marker and the values meet in one call, to make the holes.
            keys = {key: own[key] for key in ("values", "nodata", "packing") if key in own} | keys
        return scene_of(keys)

    def sample(
        self,
        shape: int | Sequence[int] | None = None,
        field: str | Sequence[str] = "value",
        dtype: DTypeLike | None = None,
        out: Any = None,
        device: str = "auto",
        threads: int | None = None,
        *,
        scale: float | None = None,
        step: float | Sequence[float] | None = None,
        window: Sequence[float] | None = None,
        like: Path | None = None,
        outside: str = "error",
        keep_on_device: bool = False,
        stream: int | None = None,
    ) -> Any:
        """Evenly spaced samples, from the first row and column to the last.

        Args:
            shape: (rows, columns), or a count for a curve. By default that of `out`, or else a scale of 8.
            field: "value", "dx", "dy", "dxx", "dxy", "dyy", "normal", "gaussian", "mean" or a curve's
                "curvature". A list of them is made in one pass, and gives a dict.
            dtype: float32 or float64. By default that of `out`, or else float32.
            out: An array to fill, on the host or a GPU; a dict of them for several fields.
            device: "auto", "cpu", "cuda", "cuda:N" or "cuda:all".
            threads: The most CPU threads to use. No result depends on it.
            scale: In place of `shape`: (n - 1) * scale + 1 samples on an axis of n nodes.
            step: In place of `shape`: the spacing dx, or (dx, dy).
            window: Only (x0, x1, y0, y1) of the domain.
            like: In place of `shape`: the path of a raster, at whose cells to sample.
            outside: "error", "clamp" or "nan", for a position outside the domain.
            keep_on_device: Leave the samples on the GPU, as a `DeviceArray`.
            stream: With samples on a GPU, the number of a CUDA stream to queue the work on.

        Returns:
            An array (rows, columns). Points and normals add a last axis, and several surfaces a first.
        """
        where = self._sized_by(Where(shape, scale, step, window, like), field, out)
        run = run_of(device, threads, outside if like is None else "nan")
        return self._take(
            lambda _: where.on(self._native), [], field, dtype, np.float32, out, run, keep_on_device, stream
        )

    def plan(
        self,
        shape: int | Sequence[int] | None = None,
        field: str | Sequence[str] = "value",
        dtype: DTypeLike | None = None,
        out: Any = None,
        device: str = "auto",
        threads: int | None = None,
        *,
        scale: float | None = None,
        step: float | Sequence[float] | None = None,
        window: Sequence[float] | None = None,
        like: Path | None = None,
        outside: str = "error",
        keep_on_device: bool = False,
        stream: int | None = None,
    ) -> Plan:
        """`sample` with these arguments, made ready to be called many times. A `stream` must outlive it."""
        where = self._sized_by(Where(shape, scale, step, window, like), field, out)
        run = run_of(device, threads, outside if like is None else "nan")
        return Plan(self, where, field, dtype, out, run, keep_on_device, stream)

    def _sized_by(self, where: Where, field: str | Sequence[str], out: Any) -> Where:
        """With the shape of `out`, if nothing else says how many samples to take."""
        shapes = [array.shape for array in outs_by_field(field, out).values() if hasattr(array, "shape")]
        if not shapes or where.densities():
            return where
        return Where(tuple(shapes[0])[len(self) > 1 :][: 1 if self.is_curve else 2], window=where.window)

    def positions(
        self,
        shape: int | Sequence[int] | None = None,
        *,
        scale: float | None = None,
        step: float | Sequence[float] | None = None,
        window: Sequence[float] | None = None,
    ) -> tuple[Floats, ...]:
        """The (xs, ys) at which `sample` takes those samples on the first surface; for a curve, (xs,)."""
        axes = self._native.positions(Where(shape, scale, step, window).on(self._native).core)
        return tuple(np.array(axis) for axis in axes[: 1 if self.is_curve else 2])

    def grid(
        self,
        xs: ArrayLike,
        ys: ArrayLike | None = None,
        field: str | Sequence[str] = "value",
        dtype: DTypeLike | None = None,
        out: Any = None,
        device: str = "auto",
        threads: int | None = None,
        *,
        outside: str = "error",
        keep_on_device: bool = False,
        stream: int | None = None,
    ) -> Any:
        """Samples at every pairing of two lists of positions, in any order, as (len(ys), len(xs)).

        They are float64 by default. The other arguments are those of `sample`.
        """
        run = run_of(device, threads, outside)
        return self._take(
            lambda _: on_axes(self._native, xs, ys),
            [],
            field,
            dtype,
            np.float64,
            out,
            run,
            keep_on_device,
            stream,
        )

    def __call__(
        self,
        x: ArrayLike,
        y: ArrayLike | None = None,
        field: str | Sequence[str] = "value",
        dtype: DTypeLike | None = None,
        out: Any = None,
        device: str = "auto",
        threads: int | None = None,
        *,
        outside: str = "error",
        keep_on_device: bool = False,
        stream: int | None = None,
    ) -> Any:
        """Samples at scattered points, whose x and y broadcast together. On a grid, `grid` is far faster.

        They are float64 by default, and stay on a GPU that holds x and y. The other arguments are those of
        `sample`.
        """
        if (
            type(x) in _SCALARS
            and (y is None or type(y) in _SCALARS)
            and type(field) is type(device) is type(outside) is str
            and dtype is out is threads is stream is None
            and keep_on_device is False
        ):
            calls = self._scalar_calls
            if calls is None or calls.surface is not self._native:
                calls = self._scalar_calls = _core.ScalarCalls(self._native)
            found = calls.at(x, y, field, device, outside)
            if found is not None:
                return np.float64(found) if type(found) is float else np.array(found)

        def find_sites(queue: _core.Stream | None) -> Sites:
            return (
                at_points(self._native, x, y)
                if queue is None
                else at_points_on_gpu(self._native, x, y, queue)
            )

        run = run_of(device, threads, outside)
        return self._take(find_sites, [x, y], field, dtype, np.float64, out, run, keep_on_device, stream)

    def _take(
        self,
        find_sites: Callable[[_core.Stream | None], Sites],
        positions: list[Any],
        field: str | Sequence[str],
        dtype: DTypeLike | None,
        usual: DTypeLike,
        out: Any,
        run: _core.Run,
        keep_on_device: bool,
        stream: int | None,
    ) -> Any:
        outs = outs_by_field(field, out)
        queue = open_stream(gpu_for([*positions, *outs.values()], run, keep_on_device, stream), stream)
        sites = find_sites(queue)
        run = run if queue is None else run.queued_on(queue)
        outputs = prepare_outputs(sites, outs, dtype, usual, queue)
        found = outputs.fill(lambda arrays: _core.sample(sites.surface, sites.core, arrays, run))
        if queue is not None and stream is None and (positions or out is not None):
            queue.wait()  # The owners of those arrays know nothing of this stream.
        if queue is None and out is None and not sites.shape:
            found = {name: samples[()] for name, samples in found.items()}
        return found[field] if isinstance(field, str) else found

    def measure(
        self,
        shape: int | Sequence[int] | None = None,
        *,
        scale: float | None = None,
        step: float | Sequence[float] | None = None,
        window: Sequence[float] | None = None,
        at: ArrayLike | None = None,
        outside: str = "error",
        device: str = "auto",
        threads: int | None = None,
    ) -> dict[str, Any]:
        """What its samples say of its shape: about a million of them by default, and none is stored.

        `at` takes scattered points, as rows of x and y. The other arguments are those of `sample`.

        Returns:
            "min", "max", "overshoot", "convex_share", "area" and "energy", each NaN where it does not apply.
            "data_along_x", "data_along_y", "surface_along_x" and "surface_along_y", each "rising", "falling",
            "constant" or "neither".
        """
        sites = Where(shape, scale, step, window, at=at).on(self._native, usual_scale=None)
        return self._native.measure(sites.core, run_of(device, threads, outside))

    def continuity(self, threads: int | None = None) -> int:
        """The order to which derivatives really agree across patch borders: 1 for C¹, and 99 if all do."""
        return self._native.continuity(run_of(threads=threads))

    def write(
        self,
        path: Path,
        shape: int | Sequence[int] | None = None,
        field: str | Sequence[str] = "value",
        dtype: DTypeLike | None = None,
        *,
        scale: float | None = None,
        step: float | Sequence[float] | None = None,
        window: Sequence[float] | None = None,
        like: Path | None = None,
        at: ArrayLike | None = None,
        tolerance: float | None = None,
        memory: int | None = None,
        outside: str = "error",
        device: str = "auto",
        threads: int | None = None,
    ) -> None:
        """Samples into a file of any size, which replaces an older one only when it is whole.

        The extension picks the format: .npy, .npz, .csv, .tif, .asc, .xyz, .png, a mesh (.ply, .obj, .stl,
        .glb, .vtk), or .svg for a curve. Text is float64 by default, and the rest float32.

        `at` takes scattered points, as rows of x and y. `tolerance` takes the samples that keep a mesh that
        near the true shape. `memory` bounds the buffers, in bytes. The other arguments are those of `sample`.
        """
        where = Where(shape, scale, step, window, like, at)
        if tolerance is not None and where.densities():
            raise ValueError(f"tolerance cannot be used with {where.densities()[0]}")
        run = run_of(device, threads, outside if like is None else "nan")
        if memory is not None:
            if memory < 1:
                raise ValueError(f"memory takes a number of bytes, not {memory}")
            run.memory_budget = int(memory)
        sites = where.on(self._native)
        fields = [field] if isinstance(field, str) else list(field)
        in_f64 = None if dtype is None else precision_of(dtype) == np.float64
        _core.write(path, sites.surface, sites.core, fields, in_f64, tolerance, not where.densities(), run)

    def save(self, path: Path) -> None:
        """Writes its scene as JSON, which `taut.load` reads back to the last bit."""
        if not os.fspath(path).lower().endswith(".json"):
            raise ValueError(f"{path}: a scene is saved as .json; write() saves samples")
        _core.save(path, self._native)

    def to_nurbs(self, tolerance: float | None = None) -> Surface:
        """The same shape as "nurbs" surfaces. `tolerance` is for the one base that has no exact form."""
        return self._around(_core.to_nurbs(self._native, tolerance))

    def export(self, path: Path, *, unit: str | None = None, tolerance: float | None = None) -> None:
        """Writes `to_nurbs` as .step, .iges, .obj or .json. `unit` is for a scene that states none."""
        _core.export(path, self._native, tolerance, unit or "")
