#include "diagnostics/bench_job.hpp"

#include <algorithm>
#include <chrono>

#include "base/threads.hpp"
#include "cpu/cpu.hpp"
#include "cuda/queue.hpp"
#include "diagnostics/test_surfaces.hpp"
#include "engine/plan_spec.hpp"
#include "taut/sweep.hpp"

namespace taut::diagnostics {
namespace {

std::size_t shrunk(std::size_t side, std::size_t shrink, std::size_t least) {
  return std::max(side / shrink, std::min(side, least));
}

/// Somebody who samples in f32 has their heights in f32.
Scene with_values_in(Scene scene, Precision precision) {
  if (const Value* values = scene.find("values"); values != nullptr && precision == Precision::f32) {
    const std::vector<double> numbers = values->numbers()->to_vector();
    scene.set("values",
              Array(std::vector<float>(numbers.begin(), numbers.end()), values->numbers()->shape()));
  }
  return scene;
}

}  // namespace

BenchDevice::BenchDevice(Run run, std::size_t bytes, Memory where) : run_(std::move(run)), bytes_(bytes) {
  run_.memory = where;
  if (where == Memory::device) {
    queue_ = kernels::cuda::open_queue(run_.device.index, nullptr);
    memory_ = queue_->allocate(bytes);
  } else {
    memory_ = kernels::allocate_aligned(bytes);
  }
}

const double* BenchDevice::reach(const std::vector<double>& numbers) {
  staged_ = (queue_ ? *queue_ : kernels::cpu::backend()).upload<double>(numbers);
  return staged_.get();
}

double BenchDevice::time(const std::function<void()>& work) const {
  if (queue_) {
    return queue_->time(work);
  }
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

double BenchDevice::time_fill() const {
  using enum kernels::cpu::FillMethod;
  const std::span bytes(static_cast<std::byte*>(memory()), bytes_);
  const auto on_cpu = [&](kernels::cpu::FillMethod method) {
    return with_threads(run_.threads, [&] { return time([&] { kernels::cpu::fill(bytes, method); }); });
  };
  const auto on_gpu = [&](bool by_kernel) {
    return time([&] { queue_->fill(memory(), bytes_, by_kernel); });
  };
  return queue_ ? std::min(on_gpu(false), on_gpu(true))
                : std::min({on_cpu(library), on_cpu(stores), on_cpu(streaming_stores)});
}

void BenchDevice::fill_prefetched() const {
  with_threads(run_.threads, [this] {
    kernels::cpu::fill({static_cast<std::byte*>(memory()), bytes_},
                       kernels::cpu::FillMethod::prefetched_stores);
  });
}

BenchJob::BenchJob(const BenchCase& work, Precision precision, std::size_t shrink, unsigned threads)
    : work_(work),
      precision_(precision),
      grid_(Grid::even(shrunk(work.columns, shrink, 2), shrunk(work.rows, shrink, 2))),
      settings_(work.kind == BenchCase::Kind::sweep ? shrunk(64, shrink, 2) : 1),
      scene_(with_values_in(work.scene(shrunk(work.nodes, shrink, 16)), precision)),
      surface_(scene_, threads),
      positions_(random_numbers(work.kind == BenchCase::Kind::scattered ? 2 * samples() : 2,
                                surface_.domain(Axis::x).from, surface_.domain(Axis::x).to, 6)) {}

std::size_t BenchJob::bytes() const {
  std::size_t bytes = 0;
  for (const taut::Field field : work_.fields) {
    bytes += samples() * surface_.components(field) * size_of(precision_);
  }
  return bytes;
}

std::function<void()> BenchJob::warmed_up(BenchDevice& bench_device) const {
  std::vector<Output> outputs;
  const auto lay_out = [&](auto* next) {
    for (const taut::Field field : work_.fields) {
      next += outputs.emplace_back(field, std::span(next, samples() * surface_.components(field))).size;
    }
  };
  engine::in_precision(precision_, [&]<class T>(T) { lay_out(static_cast<T*>(bench_device.memory())); });
  auto again = [this, &bench_device, outputs, positions = bench_device.reach(positions_)] {
    run(bench_device, outputs, positions);
  };
  again();
  return again;
}

void BenchJob::run(const BenchDevice& bench_device, std::span<const Output> outputs,
                   const double* positions) const {
  switch (work_.kind) {
    case BenchCase::Kind::grid:
      surface_.sample(grid_, outputs, bench_device.run());
      return;
    case BenchCase::Kind::built:
      Surface(scene_, bench_device.run().threads).sample(grid_, outputs, bench_device.run());
      return;
    case BenchCase::Kind::scattered:
      surface_.sample(Points{positions, positions + 1, samples(), 2}, outputs, bench_device.run());
      return;
    case BenchCase::Kind::sweep:
      sweep(scene_, {Variation::even("tension", 1, 9, settings_)}, grid_,
            {{Measure::min, Measure::max},
             {},
             precision_,
             {bench_device.run().device, bench_device.run().threads}});
      return;
    case BenchCase::Kind::prefetched_fill:
      bench_device.fill_prefetched();
      return;
  }
}

}  // namespace taut::diagnostics
