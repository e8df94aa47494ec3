// Other libraries' arrays, and taut's own on a GPU.
#include <numeric>

#include "binding.hpp"

namespace taut::python {
namespace {

void* stream_numbered(std::uintptr_t number) {
  return reinterpret_cast<void*>(number);  // NOLINT(performance-no-int-to-ptr): Python has no pointers.
}

/// From an array, or from a DLPack capsule.
Tensor tensor_from(nb::handle source, bool writable) {
  Tensor tensor;
  if (nb::ndarray<> open; writable && nb::try_cast(source, open, /*convert=*/false)) {
    tensor.numbers = nb::ndarray<nb::ro>(open);
  } else if (writable || !nb::try_cast(source, tensor.numbers, /*convert=*/false)) {
    throw Error(writable ? "out must be a NumPy or a GPU array that can be written, in the native byte order"
                         : "that is no array of numbers");
  }
  if (const auto dtype = tensor.numbers.dtype();
      dtype != nb::dtype<float>() && dtype != nb::dtype<double>()) {
    throw Error("the array must hold float32 or float64");
  }
  return tensor;
}

/// Packed numbers on a GPU, and the stream that fills them.
struct GpuArray {
  GpuArray(DeviceStream its_stream, std::vector<std::size_t> its_shape, std::size_t its_itemsize)
      : stream(std::move(its_stream)),
        shape(std::move(its_shape)),
        itemsize(its_itemsize),
        memory(stream.allocate(bytes())) {}

  [[nodiscard]] std::size_t bytes() const {
    return std::reduce(shape.begin(), shape.end(), itemsize, std::multiplies());
  }

  DeviceStream stream;
  std::vector<std::size_t> shape;
  std::size_t itemsize;
  std::shared_ptr<void> memory;
};

/// An object whose `__dlpack__` makes the capsules, which keep the allocation alive.
nb::ndarray<nb::array_api> exporter_of(const GpuArray& held) {
  return {held.memory.get(),
          held.shape.size(),
          held.shape.data(),
          nb::find(held),
          nullptr,
          held.itemsize == sizeof(float) ? nb::dtype<float>() : nb::dtype<double>(),
          nb::device::cuda::value,
          held.stream.device().index};
}

}  // namespace

void bind_tensors(nb::module_& module) {
  const auto along_axes = [](const Tensor& tensor, const std::int64_t* numbers) {
    return std::vector(numbers, numbers + tensor.numbers.ndim());
  };
  nb::class_<Tensor>(module, "Tensor")
      .def("__init__", [](Tensor* tensor, nb::handle source,
                          bool writable) { new (tensor) Tensor(tensor_from(source, writable)); })
      .def_prop_ro("shape", [=](const Tensor& self) { return along_axes(self, self.numbers.shape_ptr()); })
      .def_prop_ro("strides", [=](const Tensor& self) { return along_axes(self, self.numbers.stride_ptr()); })
      .def_prop_ro("itemsize", [](const Tensor& self) { return self.numbers.itemsize(); });

  nb::class_<DeviceStream>(module, "Stream")
      .def(
          "__init__",
          [](DeviceStream* stream, std::string_view device, std::optional<std::uintptr_t> callers) {
            const Device gpu = Device::parse(device);
            new (stream)
                DeviceStream(callers ? DeviceStream(gpu, stream_numbered(*callers)) : DeviceStream(gpu));
          },
          nb::arg("device"), nb::arg("callers").none())
      .def_prop_ro("gpu", [](const DeviceStream& self) { return self.device().index; })
      .def_prop_ro("handle",
                   [](const DeviceStream& self) { return reinterpret_cast<std::uintptr_t>(self.handle()); })
      .def("precede",
           [](const DeviceStream& self, std::uintptr_t other) { self.precede(stream_numbered(other)); })
      .def("wait", [](const DeviceStream& self) { call_without_gil({}, [&](const Run&) { self.wait(); }); })
      .def("copy", [](const DeviceStream& self, const Tensor& to, const Tensor& from) {
        call_without_gil({}, [&](const Run&) {
          self.copy(const_cast<void*>(to.numbers.data()), from.numbers.data(), to.numbers.nbytes());
        });
      });

  nb::class_<GpuArray>(module, "Allocation")
      .def(nb::init<DeviceStream, std::vector<std::size_t>, std::size_t>())
      .def("exporter", exporter_of);
}

}  // namespace taut::python
