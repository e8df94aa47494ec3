#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <limits>

#include "cuda/queue.hpp"
#include "diagnostics/bench_job.hpp"
#include "engine/device_selection.hpp"
#include "taut/diagnostics.hpp"

namespace taut {
namespace {

using diagnostics::BenchCase;
using diagnostics::BenchDevice;

/// Three or more results of `time()`, in ascending order.
std::vector<double> repeated(double seconds, const std::function<double()>& time) {
  std::vector<double> times;
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::duration<double>(seconds);
  while (times.size() < 3 || (times.size() < 25 && std::chrono::steady_clock::now() < deadline)) {
    times.push_back(time());
  }
  std::ranges::sort(times);
  return times;
}

BenchmarkResult run_case(const BenchCase& work, const BenchmarkOptions& options, const Run& run) {
  const diagnostics::BenchJob load(work, work.precision.value_or(options.precision), options.shrink,
                                   run.threads);
  const bool on_gpu = run.device.kind == Device::Kind::cuda;
  BenchDevice bench_device(run, load.bytes(), on_gpu ? Memory::device : Memory::host);
  static_cast<void>(bench_device.time_fill());
  // Repeats alternate with the fill, so that whatever else the machine is doing falls on both alike.
  double fill = std::numeric_limits<double>::infinity();
  const std::vector<double> times = repeated(work.seconds, [&, again = load.warmed_up(bench_device)] {
    fill = std::min(fill, bench_device.time_fill());
    return bench_device.time(again);
  });
  const auto samples = static_cast<double>(load.samples());
  BenchmarkResult result{work.name,
                         run.device,
                         load.samples(),
                         samples / times[0],
                         static_cast<double>(load.bytes()) / times[0],
                         fill / times[0],
                         times[times.size() / 2] / times[0] - 1};
  if (on_gpu && work.kind != BenchCase::Kind::sweep) {
    BenchDevice host(run, load.bytes(), Memory::host);
    result.to_host_samples_per_second =
        samples / repeated(0, [&, again = load.warmed_up(host)] { return host.time(again); })[0];
  }
  return result;
}

std::vector<Device> devices_for(Device asked) {
  std::vector<Device> devices;
  if (asked.kind == Device::Kind::cuda) {
    for (const int gpu : engine::gpus_of(asked)) {
      devices.push_back(Device::cuda(gpu));
    }
  } else if (asked.kind == Device::Kind::cpu) {
    devices.push_back(asked);
  } else {
    for (const DeviceInfo& info : list_devices().devices) {
      devices.push_back(info.device);
    }
  }
  return devices;
}

}  // namespace

void benchmark(const BenchmarkOptions& options, const std::function<void(const BenchmarkResult&)>& report) {
  std::vector<BenchCase> chosen = diagnostics::usual_cases();
  if (options.all) {
    std::ranges::move(diagnostics::further_cases(), std::back_inserter(chosen));
  }
  std::erase_if(chosen,
                [&](const BenchCase& work) { return work.name.find(options.filter) == std::string::npos; });
  if (chosen.empty()) {
    throw Error(fmt::format("no benchmark has \"{}\" in its name", options.filter));
  }
  if (options.shrink == 0) {
    throw Error("a benchmark cannot shrink by 0");
  }
  for (const Device device : devices_for(options.run.device)) {
    Run run = options.run;
    run.device = device;
    run.stream = nullptr;
    try {
      for (const BenchCase& work : chosen) {
        if (device == Device::cpu() || work.kind != BenchCase::Kind::prefetched_fill) {
          report(run_case(work, options, run));
        }
      }
    } catch (const kernels::DeviceFailure& failure) {
      throw engine::error_on(device, failure);
    }
  }
}

}  // namespace taut
