#include "taut/device.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <charconv>
#include <fstream>

#include "base/threads.hpp"
#include "cpu/cpu.hpp"
#include "cuda/queue.hpp"
#include "taut/error.hpp"

namespace taut {
namespace {

std::string cpu_model() {
  std::ifstream facts("/proc/cpuinfo");
  for (std::string line; std::getline(facts, line);) {
    if (const std::size_t colon = line.find(": ");
        line.starts_with("model name") && colon != std::string::npos) {
      return line.substr(colon + 2);
    }
  }
  return "CPU";
}

}  // namespace

Device Device::parse(std::string_view text) {
  for (const Device device : {Device(), cpu(), cuda(all)}) {
    if (text == device.name()) {
      return device;
    }
  }
  if (text == "cuda") {
    return cuda();
  }
  if (constexpr std::string_view kPrefix = "cuda:"; text.starts_with(kPrefix)) {
    int index = 0;
    const char* end = text.data() + text.size();
    const auto [stop, fault] = std::from_chars(text.data() + kPrefix.size(), end, index);
    if (fault == std::errc() && stop == end && index >= 0) {
      return cuda(index);
    }
  }
  throw Error(fmt::format("unknown device \"{}\"; use auto, cpu, cuda, cuda:N or cuda:all", text));
}

std::string Device::name() const {
  if (kind != Kind::cuda) {
    return kind == Kind::cpu ? "cpu" : "auto";
  }
  return index == all ? "cuda:all" : fmt::format("cuda:{}", index);
}

DeviceList list_devices() {
  const auto memory =
      static_cast<std::size_t>(sysconf(_SC_PHYS_PAGES)) * static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
  DeviceList list{
      {{Device::cpu(), cpu_model(), std::string(kernels::cpu::simd_target()), thread_count(0), memory}}};
  try {
    for (int index = 0; index < kernels::cuda::count_gpus(); ++index) {
      const kernels::cuda::Gpu gpu = kernels::cuda::describe(index);
      list.devices.push_back(
          {Device::cuda(index), gpu.name, gpu.architecture, gpu.multiprocessors, gpu.memory});
    }
  } catch (const kernels::DeviceFailure& failure) {
    list.why_no_gpu = list.devices.size() == 1 ? failure.what() : "";
  }
  return list;
}

std::string_view version() { return TAUT_VERSION; }

}  // namespace taut
