"""Needs a GPU, or a simulator. The other side of DLPack is written here, on the CUDA runtime."""

import ctypes
import gc
from ctypes import byref, c_char_p, c_int32, c_int64, c_size_t, c_uint32, c_uint64, c_void_p

import dask.array as da
import numpy as np
import pytest
import taut
from numpy.testing import assert_allclose, assert_array_equal

if len(taut.devices()) < 2:
    pytest.skip("there is no GPU", allow_module_level=True)
try:
    CUDA = ctypes.CDLL("libcudart.so.13")
except OSError:
    pytest.skip("there is no shared CUDA runtime", allow_module_level=True)
PYTHON = ctypes.PyDLL(None)
PYTHON.PyCapsule_GetPointer.restype, PYTHON.PyCapsule_GetName.restype = c_void_p, c_char_p
NON_BLOCKING, ANY_DIRECTION, LEGACY, PER_THREAD = 1, 4, 1, 2


class Tensor(ctypes.Structure):
    _fields_ = [
        ("data", c_void_p),
        ("device", c_int32 * 2),
        ("ndim", c_int32),
        ("dtype", c_uint32),
        ("shape", ctypes.POINTER(c_int64)),
        ("strides", ctypes.POINTER(c_int64)),
        ("byte_offset", c_uint64),
    ]


def cuda(name, *arguments):
    assert getattr(CUDA, name)(*arguments) == 0, name


def new_stream():
    stream = c_void_p()
    cuda("cudaStreamCreateWithFlags", byref(stream), NON_BLOCKING)
    return stream.value


def opened(capsule):
    name = PYTHON.PyCapsule_GetName(ctypes.py_object(capsule))
    address = PYTHON.PyCapsule_GetPointer(ctypes.py_object(capsule), name)
    return Tensor.from_address(address + {b"dltensor": 0, b"dltensor_versioned": 32}[name])


def read(capsule, stream):
    """Waits for that stream alone."""
    tensor = opened(capsule)
    copy = np.empty(tensor.shape[: tensor.ndim], f"f{(tensor.dtype >> 8 & 255) // 8}")
    to, source = c_void_p(copy.ctypes.data), c_void_p(tensor.data + tensor.byte_offset)
    cuda("cudaMemcpyAsync", to, source, c_size_t(copy.nbytes), ANY_DIRECTION, c_void_p(stream))
    cuda("cudaStreamSynchronize", c_void_p(stream))
    return copy


class Foreign:
    """Another library's array, which notes the streams that it is asked to get ready for."""

    def __init__(self, array):
        self.array, self.shape, self.streams = array, array.shape, []

    def __dlpack_device__(self):
        return self.array.__dlpack_device__()

    def __dlpack__(self, stream=None):
        self.streams.append(stream)
        return self.array.__dlpack__(stream=stream)


@pytest.fixture
def surface(rough):
    return taut.Surface(rough, scheme="coons", tension=2)


def on_gpu(surface, shape=(20, 33), **options):
    return surface.sample(shape, device="cuda", keep_on_device=True, **options)


def test_a_gpu_gives_numpy_unless_asked(surface, terrain):
    assert_allclose(surface.sample(device="cuda"), surface.sample(device="cpu"), atol=1e-4)
    lazy = taut.resample(da.from_array(terrain, 30), 2, device="cuda")
    assert_allclose(lazy.compute(scheduler="threads"), taut.resample(terrain, 2, device="cpu"), atol=1e-12)


@pytest.mark.parametrize("max_version", [None, (1, 0)])
@pytest.mark.parametrize("which", ["own", None, LEGACY, PER_THREAD])
def test_the_consumers_stream_waits_for_the_samples(surface, which, max_version):
    stream = new_stream() if which == "own" else which
    kept = on_gpu(surface, field="normal", dtype=float)
    assert (kept.shape, kept.dtype, kept.device, kept.__dlpack_device__()) == (
        (20, 33, 3),
        "f8",
        "cuda:0",
        (2, 0),
    )
    capsule = kept.__dlpack__(stream=stream, max_version=max_version)
    assert ("versioned" in repr(capsule)) == bool(max_version)
    assert list(opened(capsule).device) == [2, 0]
    assert_allclose(read(capsule, stream or LEGACY), surface.sample((20, 33), "normal", float), atol=1e-12)


def test_a_capsule_outlives_its_array_and_its_surface(rough):
    capsule = on_gpu(taut.Surface(rough), rough.shape).__dlpack__()
    gc.collect()
    assert_array_equal(read(capsule, LEGACY), rough.astype("f4"))


def test_copies_are_made_only_on_request(surface):
    kept = on_gpu(surface)
    same, again, copy = kept.__dlpack__(stream=-1), kept.__dlpack__(copy=False), kept.__dlpack__(copy=True)
    assert opened(same).data == opened(again).data != opened(copy).data
    assert_array_equal(read(copy, LEGACY), kept.numpy())
    assert_array_equal(np.from_dlpack(kept, device="cpu"), kept.numpy())
    with pytest.raises(BufferError):
        kept.__dlpack__(dl_device=(1, 0), copy=False)
    with pytest.raises(ValueError, match="stream 0"):
        kept.__dlpack__(stream=0)
    with pytest.raises(TypeError, match="numpy"):
        np.asarray(kept)


@pytest.mark.parametrize("own_stream", [False, True])
def test_another_librarys_array_is_filled_after_its_own_work(surface, own_stream):
    """The array's first samples are still queued when the second are asked for."""
    surface.sample((2, 2), device="cuda")
    out, stream = Foreign(on_gpu(surface, field="dx")), new_stream()
    assert surface.sample(out=out, stream=stream if own_stream else None) is out
    assert len(out.streams) == 1
    assert (out.streams[0] == stream) == own_stream
    assert_allclose(read(out.array.__dlpack__(stream=-1), stream), surface.sample((20, 33)), atol=1e-4)
    assert_allclose(out.array.numpy(), surface.sample((20, 33)), atol=1e-4)


def test_points_may_lie_on_either_side(surface):
    x, y = (
        on_gpu(taut.Surface(corners), (4, 5), dtype=float) for corners in ([[0, 9], [1, 7]], [[1, 2], [8, 6]])
    )
    expected = surface(x.numpy(), y.numpy())
    assert_allclose(surface(Foreign(x), Foreign(y)).numpy(), expected, atol=1e-12)
    assert_allclose(surface(x.numpy(), y.numpy(), keep_on_device=True).numpy(), expected, atol=1e-12)
    assert_allclose(surface(1.5, 2, keep_on_device=True).numpy(), surface(1.5, 2), atol=1e-12)
    narrow = [on_gpu(taut.Surface(each.numpy()), (4, 5)) for each in (x, y)]
    assert_allclose(surface(*narrow).numpy(), surface(*(each.numpy() for each in narrow)), atol=1e-12)
    with pytest.raises(ValueError, match="of one shape"):
        surface(x, on_gpu(surface))


def test_what_cannot_be_done_says_why(surface):
    with pytest.raises(ValueError, match="one GPU"):
        surface.sample(device="cpu", keep_on_device=True)
    with pytest.raises(ValueError, match="the device is cpu"):
        surface.sample(out=on_gpu(surface), device="cpu")
    with pytest.raises(ValueError, match="there too"):
        on_gpu(surface, out=np.empty((20, 33)))
    with pytest.raises(taut.DeviceError, match="memory"):
        on_gpu(surface, (10**6, 10**6))


def test_an_array_follows_the_callers_stream_and_outlives_it(surface):
    stream = new_stream()
    refilled, made = on_gpu(surface, field="dx"), on_gpu(surface, stream=stream)
    surface.sample(out=refilled, stream=stream)
    assert_allclose(refilled.numpy(), surface.sample((20, 33)), atol=1e-4)
    cuda("cudaStreamDestroy", c_void_p(stream))
    assert_array_equal(made.numpy(), refilled.numpy())


def test_a_plan_keeps_values_and_samples_on_the_gpu(rough):
    surface = taut.Surface(rough)
    expected = taut.Surface(-rough).sample((30, 41))
    plan = surface.plan((30, 41), device="cuda")
    assert plan.device == "cuda:0"
    assert_allclose(plan(-rough), expected, atol=1e-4)
    values = taut.Surface(-rough).sample(rough.shape, dtype=np.float64, keep_on_device=True)
    out = surface.sample((30, 41), keep_on_device=True)
    for given in (Foreign(values), -rough):
        plan(out=out)
        assert plan(given, out=out) is out
        assert_allclose(out.numpy(), expected, atol=1e-4)
    assert_allclose(plan(values).numpy(), expected, atol=1e-4)
    plan.update(tension=3)
    assert_allclose(plan(), surface.replace(tension=3).sample((30, 41)), atol=1e-4)
