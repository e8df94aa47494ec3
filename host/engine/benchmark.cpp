#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cstring>
#include <memory>

#include "cpu/cpu.hpp"
#include "cuda/queue.hpp"
#include "engine/dispatch.hpp"
#include "engine/specimens.hpp"
#include "engine/threads.hpp"
#include "taut/diagnostics.hpp"
#include "taut/surface.hpp"

namespace taut {
namespace {

using engine::rational_sheet;
using engine::tensioned_network;
using engine::terrain;
namespace cpu = kernels::cpu;
namespace cuda = kernels::cuda;

enum class Kind : std::uint8_t { grid, scattered, sweep };

struct Case {
  std::string_view name;
  Scene (*scene)(std::size_t nodes);
  std::size_t nodes;  ///< Along each axis.
  std::size_t columns;
  std::size_t rows;
  std::vector<Field> fields = {Field::value};
  Kind kind = Kind::grid;
};

std::vector<Case> cases() {
  const auto tensor = [](std::size_t n) { return Scene{{"values", terrain(n, n)}}; };
  const auto coons = [](std::size_t n) { return tensioned_network("coons", terrain(n, n)); };
  const auto bicubic = [](std::size_t n) { return tensioned_network("coons-bicubic", terrain(n, n)); };
  const auto nurbs = [](std::size_t n) { return rational_sheet(n, n, 3); };
  return {
      {"tensor-16x", tensor, 512, 8192, 8192},
      {"tensor-4x", tensor, 2048, 8192, 8192},
      {"tensor-odd", tensor, 512, 8177, 8177},
      {"tensor-normals", tensor, 256, 4096, 4096, {Field::value, Field::normal}},
      {"tensor-curvature", tensor, 256, 4096, 4096, {Field::gaussian, Field::mean}},
      {"coons-16x", coons, 512, 8192, 8192},
      {"coons-bicubic-16x", bicubic, 512, 8192, 8192},
      {"nurbs-normals", nurbs, 16, 4096, 4096, {Field::value, Field::normal}},
      {"scattered", tensor, 512, 10000, 1000, {Field::value}, Kind::scattered},
      {"sweep", tensor, 64, 1024, 1024, {Field::value}, Kind::sweep},
  };
}

/// A device's memory and its clock.
class Rig {
 public:
  Rig(const Run& run, std::size_t bytes) : run_(run), bytes_(bytes) {
    if (run.device.kind == Device::Kind::cuda) {
      run_.memory = Memory::device;
      queue_ = cuda::open_queue(run.device.index, nullptr);
      memory_ = queue_->allocate(bytes);
    } else {
      memory_ = {kernels::allocate_aligned(bytes), std::free};
    }
  }

  [[nodiscard]] const Run& run() const { return run_; }
  [[nodiscard]] void* memory() const { return memory_.get(); }

  /// Where the device finds these numbers.
  const double* reach(const std::vector<double>& numbers) {
    staged_ = queue_ ? queue_->stage(numbers.data(), numbers.size() * sizeof(double)) : nullptr;
    return queue_ ? static_cast<const double*>(staged_.get()) : numbers.data();
  }

  [[nodiscard]] double time(const std::function<void()>& work) const {
    if (queue_) {
      return queue_->time(work);
    }
    const auto start = std::chrono::steady_clock::now();
    work();
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  }

  /// The quickest of the device's ways to fill the memory.
  [[nodiscard]] double time_fill() const {
    const std::span bytes(static_cast<std::byte*>(memory()), bytes_);
    const auto on_cpu = [&](cpu::FillMethod method) {
      return engine::with_threads(run_.threads, [&] { return time([&] { cpu::fill(bytes, method); }); });
    };
    const auto on_gpu = [&](bool by_kernel) {
      return time([&] { queue_->fill(memory(), bytes_, by_kernel); });
    };
    return queue_ ? std::min(on_gpu(false), on_gpu(true))
                  : std::min({on_cpu(cpu::FillMethod::library), on_cpu(cpu::FillMethod::stores),
                              on_cpu(cpu::FillMethod::streaming_stores)});
  }

 private:
  Run run_;
  std::size_t bytes_;
  std::unique_ptr<cuda::Queue> queue_;
  cuda::Memory memory_;
  cuda::Memory staged_;
};

template <class T>
BenchmarkResult run_case(const Case& trial, const BenchmarkOptions& options, const Run& run) {
  const auto shrunk = [&](std::size_t side, std::size_t least) {
    return std::max(side / options.shrink, least);
  };
  const std::size_t nodes = shrunk(trial.nodes, std::min<std::size_t>(trial.nodes, 16));
  const Grid grid = Grid::even(shrunk(trial.columns, 2), shrunk(trial.rows, 2));
  // A sweep stores nothing. Its yardstick is the fill that its samples would have needed.
  const std::size_t settings = trial.kind == Kind::sweep ? shrunk(64, 2) : 1;
  const std::size_t samples = grid.x.size() * grid.y.size() * settings;
  Scene scene = trial.scene(nodes);
  const Surface surface(scene, run.threads);

  std::size_t bytes = 0;
  for (const Field field : trial.fields) {
    bytes += samples * surface.components(field) * sizeof(T);
  }
  Rig rig(run, bytes);
  std::vector<Output> outputs;
  for (T* next = static_cast<T*>(rig.memory()); const Field field : trial.fields) {
    next += outputs.emplace_back(field, std::span(next, samples * surface.components(field))).size;
  }
  const std::vector<double> positions =
      engine::random_numbers(trial.kind == Kind::scattered ? 2 * samples : 1, 0, nodes - 1.0, 6);
  const double* reached = rig.reach(positions);

  const auto work = [&] {
    if (trial.kind == Kind::grid) {
      surface.sample(grid, outputs, rig.run());
    } else if (trial.kind == Kind::scattered) {
      surface.sample(Points{reached, reached + 1, samples, 2}, outputs, rig.run());
    }
    for (std::size_t k = 0; trial.kind == Kind::sweep && k < settings; ++k) {
      const Surface setting(scene.set("tension", 1 + static_cast<double>(k) / 8), run.threads);
      static_cast<void>(setting.range(grid, Field::value, outputs[0].precision, run));
    }
  };
  // The first turn touches the memory and builds the coefficients. The rest alternate with the fill, so that
  // whatever else the machine is doing falls on both alike.
  static_cast<void>(rig.time_fill());
  work();
  std::vector<double> times;
  double fill = std::numeric_limits<double>::infinity();
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::milliseconds(1500);
  while (times.size() < 3 || (times.size() < 25 && std::chrono::steady_clock::now() < deadline)) {
    fill = std::min(fill, rig.time_fill());
    times.push_back(rig.time(work));
  }
  std::ranges::sort(times);
  const double best = times.front();
  return {std::string(trial.name),
          run.device,
          samples,
          static_cast<double>(samples) / best,
          static_cast<double>(bytes) / best,
          fill / best,
          times[times.size() / 2] / best - 1};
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
  std::vector<Case> chosen = cases();
  std::erase_if(chosen,
                [&](const Case& trial) { return trial.name.find(options.filter) == std::string_view::npos; });
  if (chosen.empty()) {
    throw Error(fmt::format("no benchmark has \"{}\" in its name", options.filter));
  }
  if (options.shrink == 0) {
    throw Error("a benchmark cannot shrink by 0");
  }
  for (const Device device : devices_for(options.run.device)) {
    Run run = options.run;
    run.device = device;
    run.memory = Memory::host;
    run.stream = nullptr;
    try {
      for (const Case& trial : chosen) {
        report(options.precision == Precision::f32 ? run_case<float>(trial, options, run)
                                                   : run_case<double>(trial, options, run));
      }
    } catch (const cuda::Failure& failure) {
      throw DeviceError(fmt::format("{}: {}", device.name(), failure.what()));
    }
  }
}

}  // namespace taut
