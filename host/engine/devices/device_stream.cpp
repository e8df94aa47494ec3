#include "taut/device_stream.hpp"

#include <fmt/format.h>

#include "cuda/queue.hpp"
#include "engine/devices/device_selection.hpp"

namespace taut {
namespace {

int single_gpu(Device device) {
  if (device.kind == Device::Kind::cpu || device.index == Device::all) {
    throw Error(fmt::format("device memory belongs to one GPU, not to {}", device.name()));
  }
  return engine::gpus_of(Device::cuda(device.index)).front();
}

template <class Call>
auto on_behalf_of(Device gpu, Call call) {
  try {
    return call();
  } catch (const kernels::DeviceFailure& failure) {
    throw engine::error_on(Device::cuda(gpu.index), failure);
  }
}

}  // namespace

DeviceStream::DeviceStream(Device gpu)
    : queue_(on_behalf_of(gpu, [&] { return kernels::cuda::open_queue(single_gpu(gpu)); })) {}

DeviceStream::DeviceStream(Device gpu, void* stream)
    : queue_(on_behalf_of(gpu, [&] { return kernels::cuda::open_queue(single_gpu(gpu), stream); })) {}

Device DeviceStream::device() const { return Device::cuda(queue_->gpu()); }

void* DeviceStream::handle() const { return queue_->handle(); }

std::shared_ptr<void> DeviceStream::allocate(std::size_t bytes) const {
  return bytes > 0 ? on_behalf_of(device(), [&] { return queue_->allocate(bytes); }) : nullptr;
}

void DeviceStream::copy(void* to, const void* from, std::size_t bytes) const {
  if (bytes > 0) {
    on_behalf_of(device(), [&] { queue_->copy(to, from, bytes); });
  }
}

void DeviceStream::precede(void* other) const {
  on_behalf_of(device(), [&] { queue_->precede(other); });
}

void DeviceStream::wait() const {
  on_behalf_of(device(), [&] { queue_->wait(); });
}

}  // namespace taut
