#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <limits>

#include "base/output_file.hpp"
#include "base/threads.hpp"
#include "cuda/queue.hpp"
#include "diagnostics/bench_job.hpp"
#include "diagnostics/earlier_run.hpp"
#include "engine/devices/device_selection.hpp"
#include "render/svg.hpp"
#include "taut/diagnostics.hpp"
#include "taut/files.hpp"

namespace taut {
namespace {

using diagnostics::BenchCase;
using diagnostics::BenchDevice;

/// Three or more results of `time()`. It polls between them, and so never while a clock runs.
std::vector<double> repeated(double seconds, const std::function<void()>& poll,
                             const std::function<double()>& time) {
  std::vector<double> times;
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::duration<double>(seconds);
  while (times.size() < 3 || (times.size() < 25 && std::chrono::steady_clock::now() < deadline)) {
    if (poll) {
      poll();
    }
    times.push_back(time());
  }
  return times;
}

double median_of(std::vector<double> numbers) {
  std::ranges::sort(numbers);
  return numbers[numbers.size() / 2];
}

/// The conditions of a case, with no times yet.
BenchmarkResult described(const BenchCase& work, const BenchmarkOptions& options, Device device) {
  const std::vector<DeviceInfo> devices = list_devices().devices;
  const auto info = std::ranges::find(devices, device, &DeviceInfo::device);
  return {.name = work.name,
          .device = device,
          .model = info == devices.end() ? "" : info->model,
          .architecture = info == devices.end() ? "" : info->architecture,
          .threads = thread_count(work.threads > 0 ? work.threads : options.run.threads),
          .precision = work.precision.value_or(options.precision),
          .version = std::string(version()),
          .input = options.input ? options.input_name : ""};
}

BenchmarkResult run_case(const BenchCase& work, const BenchmarkOptions& options, Device device) {
  BenchmarkResult result = described(work, options, device);
  const Run run{.device = device,
                .threads = result.threads,
                .outside = options.run.outside,
                .memory_budget = options.run.memory_budget};
  // No side is as long as the bound, which only keeps the product from overflowing.
  const std::size_t shrink = std::min(options.shrink, std::size_t{1} << 32U) * work.shrink;
  const diagnostics::BenchJob load(work, result.precision, shrink, run.threads);
  const std::size_t calls = std::max<std::size_t>(work.calls / shrink, 1);
  const auto time_one_call = [calls](const BenchDevice& bench_device, const std::function<void()>& call) {
    const double seconds = bench_device.time([&] {
      for (std::size_t k = 0; k < calls; ++k) {
        call();
      }
    });
    return seconds / static_cast<double>(calls);
  };

  const bool on_gpu = device.kind == Device::Kind::cuda;
  BenchDevice bench_device(run, load.bytes(), on_gpu ? Memory::device : Memory::host);
  static_cast<void>(bench_device.time_fill());
  // Repeats alternate with the fill, so that whatever else the machine is doing falls on both alike.
  double fill = std::numeric_limits<double>::infinity();
  result.seconds = repeated(work.seconds, options.run.poll, [&, again = load.warmed_up(bench_device)] {
    fill = std::min(fill, bench_device.time_fill());
    return time_one_call(bench_device, again);
  });
  const double fastest = std::ranges::min(result.seconds);
  const auto samples = static_cast<double>(load.samples());
  const auto bytes = static_cast<double>(load.bytes());
  result.samples = load.samples();
  result.samples_per_second = samples / fastest;
  result.bytes_per_second = bytes / fastest;
  result.fill_bytes_per_second = bytes / fill;
  result.share_of_fill = fill / fastest;
  result.noise = median_of(result.seconds) / fastest - 1;
  if (on_gpu && work.kind != BenchCase::Kind::sweep) {
    BenchDevice host(run, load.bytes(), Memory::host);
    const std::vector<double> seconds = repeated(
        0, options.run.poll, [&, again = load.warmed_up(host)] { return time_one_call(host, again); });
    result.to_host_samples_per_second = samples / std::ranges::min(seconds);
  }
  return result;
}

std::vector<BenchCase> chosen_cases(const BenchmarkOptions& options) {
  std::vector<BenchCase> cases = options.input
                                     ? diagnostics::input_cases(*options.input, options.all, options.run)
                                     : diagnostics::usual_cases();
  if (options.all && !options.input) {
    std::ranges::move(diagnostics::further_cases(), std::back_inserter(cases));
  }
  std::erase_if(cases, [&](const BenchCase& work) {
    return options.scaling && options.filter.empty() ? !diagnostics::scaled_by_default(work)
                                                     : work.name.find(options.filter) == std::string::npos;
  });
  if (cases.empty()) {
    throw Error(fmt::format("no benchmark has \"{}\" in its name", options.filter));
  }
  return options.scaling ? diagnostics::scaling_cases(cases, thread_count(options.run.threads)) : cases;
}

bool runs_on(const BenchCase& work, Device device) {
  return device == Device::cpu() || (work.kind != BenchCase::Kind::prefetched_fill && work.threads == 0);
}

/// Fails now if the plot could not be written after the run.
void check_plot(const BenchmarkOptions& options) {
  render::check_plot_path(options.plot);
  check_not_an_input(options.plot, std::span(&options.against, 1));
  if (!std::filesystem::is_fifo(options.plot)) {
    const OutputFile never_committed(options.plot);
  }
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
  if (options.shrink == 0) {
    throw Error("a benchmark cannot shrink by 0");
  }
  if (!options.plot.empty()) {
    check_plot(options);
  }
  const std::vector<BenchCase> cases = chosen_cases(options);
  const std::vector<Device> devices = devices_for(options.run.device);
  std::optional<diagnostics::EarlierRun> earlier;
  if (!options.against.empty()) {
    earlier.emplace(options.against).check_overlap(cases, devices);
  }

  std::vector<BenchmarkResult> results;
  for (const Device device : devices) {
    try {
      for (const BenchCase& work : cases) {
        if (runs_on(work, device)) {
          BenchmarkResult& result = results.emplace_back(run_case(work, options, device));
          result.earlier_samples_per_second = earlier ? earlier->compare(result) : 0;
          report(result);
        }
      }
    } catch (const kernels::DeviceFailure& failure) {
      throw engine::error_on(device, failure);
    }
  }
  if (earlier) {
    earlier->tell_differences(options.run.notify);
  }
  if (!options.plot.empty()) {
    plot_benchmark(options.plot, results);
  }
}

}  // namespace taut
