"""Arrays on a GPU, which come and go through DLPack."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np

from . import _core
from ._arguments import Floats

_CPU, _CUDA, _MANAGED = 1, 2, 13  # DLPack's kinds of device.
_NO_SYNC, _LEGACY_STREAM = -1, 1  # Its special streams. CUDA gives the second the same number.


class _CallersStream(_core.Stream):
    """One that its owner may destroy once the call is over."""


class DeviceArray:
    """Samples on a GPU, which may still be in the making.

    `cupy.from_dlpack(array)` or `torch.from_dlpack(array)` takes them with no copy, and that library's stream
    waits for them while the host goes on. `numpy()` copies them to the host.
    """

    def __init__(self, stream: _core.Stream, shape: tuple[int, ...], dtype: np.dtype[Any]) -> None:
        if math.prod(shape) * dtype.itemsize >= 2**63:
            raise ValueError(f"an array of shape {shape} is too large")
        if isinstance(stream, _CallersStream):
            stream = _core.Stream(f"cuda:{stream.gpu}", None)
        self._stream, self._shape, self._dtype = stream, shape, dtype
        self._exporter = _core.Allocation(stream, shape, dtype.itemsize).exporter()

    @property
    def shape(self) -> tuple[int, ...]:
        """As in NumPy. The numbers are packed, in C order."""
        return self._shape

    @property
    def dtype(self) -> np.dtype[Any]:
        """float32 or float64."""
        return self._dtype

    @property
    def device(self) -> str:
        """Such as "cuda:0"."""
        return f"cuda:{self._stream.gpu}"

    def __repr__(self) -> str:
        return f"<taut.DeviceArray {self.shape} of {self.dtype} on {self.device}>"

    def numpy(self) -> Floats:
        """A copy on the host, once the samples are ready."""
        copy = np.empty(self.shape, self.dtype)
        self._stream.copy(_core.Tensor(copy, True), self._tensor())
        self._stream.wait()
        return copy

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Floats:
        raise TypeError(f"the samples are on {self.device}; numpy() copies them to the host")

    def __dlpack_device__(self) -> tuple[int, int]:
        return _CUDA, self._stream.gpu

    def __dlpack__(
        self,
        *,
        stream: int | None = None,
        max_version: tuple[int, int] | None = None,
        dl_device: tuple[int, int] | None = None,
        copy: bool | None = None,
    ) -> Any:
        """A capsule, whose numbers are ready for any work that is later queued on the consumer's `stream`."""
        if dl_device is not None and tuple(dl_device) != self.__dlpack_device__():
            if dl_device[0] != _CPU or copy is False:
                raise BufferError(f"the samples are on {self.device}, and can only be copied, to the host")
            on_host: Any = self.numpy()
            return on_host.__dlpack__(**({"max_version": max_version} if max_version else {}))
        if stream is not None and (stream == 0 or stream < _NO_SYNC):
            raise ValueError(f"DLPack has no CUDA stream {stream}; the legacy default stream is 1")
        given = self
        if copy:
            given = DeviceArray(self._stream, self.shape, self.dtype)
            self._stream.copy(given._tensor(), self._tensor())
        if stream != _NO_SYNC:
            self._stream.precede(_LEGACY_STREAM if stream is None else stream)
        return given._exporter.__dlpack__(max_version=max_version)

    def _follow(self, writer: _core.Stream) -> None:
        if writer is not self._stream:
            writer.precede(self._stream.handle)

    def _tensor(self) -> _core.Tensor:
        return _core.Tensor(self._exporter, True)


def gpu_of(array: object) -> int | None:
    """The GPU that holds an array of any library, if one does."""
    if isinstance(array, np.ndarray) or not hasattr(array, "__dlpack_device__"):
        return None
    kind, index = array.__dlpack_device__()
    return int(index) if kind in (_CUDA, _MANAGED) else None


def gpu_for(arrays: Iterable[object], run: _core.Run, keep: bool, callers: int | None) -> str | None:
    """The GPU of a call whose samples stay on a GPU, because it asks for that or has arrays there."""
    holders = sorted({f"cuda:{gpu}" for gpu in map(gpu_of, arrays) if gpu is not None})
    if not holders and not keep:
        if callers is not None:
            raise ValueError(
                "stream is for samples that stay on a GPU: pass keep_on_device=True, or an out there"
            )
        return None
    if len(holders) > 1 or (holders and run.device not in ("auto", holders[0])):
        raise ValueError(f"the arrays are on {' and '.join(holders)}, and the device is {run.device}")
    if callers is not None and callers < 0:
        raise ValueError(f"stream takes the number of a CUDA stream, not {callers}")
    return holders[0] if holders else "cuda:0" if run.device == "auto" else run.device


def open_stream(gpu: str | None, callers: int | None) -> _core.Stream | None:
    """None for samples that come to the host."""
    if gpu is None:
        return None
    return _core.Stream(gpu, None) if callers is None else _CallersStream(gpu, callers or _LEGACY_STREAM)


def is_packed(tensor: _core.Tensor, stride: int = 1) -> bool:
    """Whether its numbers are in C order, `stride` apart."""
    shape = tensor.shape
    return all(
        size <= 1 or step == stride * math.prod(shape[axis + 1 :])
        for axis, (size, step) in enumerate(zip(shape, tensor.strides, strict=True))
    )


def borrow(array: Any, stream: _core.Stream, writable: bool = False) -> _core.Tensor:
    """Its owner makes the stream wait for whatever is still being done to it."""
    return _core.Tensor(array.__dlpack__(stream=stream.handle), writable)


def upload(numbers: Floats, stream: _core.Stream) -> DeviceArray:
    array = DeviceArray(stream, numbers.shape, numbers.dtype)
    stream.copy(array._tensor(), _core.Tensor(np.ascontiguousarray(numbers), False))
    return array
