"""Smooth surfaces through grids, and NURBS, sampled at memory speed.

    surface = taut.Surface(heights, x, y)      # or taut.load("dem.tif")
    fine = surface.sample(shape=(4096, 4096))
    fine = taut.resample(heights, scale=4)     # NumPy, xarray or Dask

Grids are indexed [row][column], with x along a row, and NaN is a missing value. Bad values raise ValueError,
and bad files and GPUs OSError.
"""

from . import _core
from ._benchmark import benchmark
from ._catalogue import Device, Key, Scheme, devices, schemes
from ._gpu import DeviceArray
from ._load import load
from ._messages import DeviceError, Note
from ._plan import Plan
from ._resample import resample
from ._surface import Surface
from ._sweep import Sweep, sweep

__version__ = _core.version()
__all__ = [
    "Device",
    "DeviceArray",
    "DeviceError",
    "Key",
    "Note",
    "Plan",
    "Scheme",
    "Surface",
    "Sweep",
    "benchmark",
    "devices",
    "load",
    "resample",
    "schemes",
    "sweep",
]
