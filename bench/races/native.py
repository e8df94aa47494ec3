"""The functions of peers.hpp, on contiguous NumPy arrays. They run without the GIL."""

import ctypes
from pathlib import Path

from .data import Array


def _address(array: Array) -> ctypes.c_void_p:
    return ctypes.c_void_p(array.ctypes.data)


class Native:
    def __init__(self, build: Path) -> None:
        self._library = ctypes.CDLL(str(build / "lib" / "peers.so"))
        self._library.zimg_enlarge.restype = ctypes.c_bool

    def version(self, peer: str) -> str:
        function = self._library[f"{peer}_version"]
        function.restype = ctypes.c_char_p
        return str(function().decode())

    def zimg_enlarge(self, image: Array, out: Array, avx512: bool, rows: slice) -> None:
        arrays = (_address(image), len(image), _address(out), len(out))
        if not self._library.zimg_enlarge(*arrays, ctypes.c_bool(avx512), rows.start, rows.stop):
            raise RuntimeError(f"zimg refused to enlarge {image.shape} to {out.shape}")

    def occt_points_and_normals(self, points: Array, weights: Array, out: Array, rows: slice) -> None:
        """`out` is [values, normals][side][side][3]."""
        net = (_address(points), _address(weights), len(weights))
        outputs = (_address(out[0]), _address(out[1]), out.shape[1])
        self._library.occt_points_and_normals(*net, *outputs, rows.start, rows.stop)
