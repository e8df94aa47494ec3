#include "diagnostics/workload.hpp"

#include <algorithm>
#include <chrono>

#include "base/threads.hpp"
#include "cpu/cpu.hpp"
#include "cuda/queue.hpp"
#include "diagnostics/test_surfaces.hpp"
#include "taut/sweep.hpp"

namespace taut::engine {
namespace {

std::size_t shrunk(std::size_t side, std::size_t shrink, std::size_t least) {
  return std::max(side / shrink, std::min(side, least));
}

/// Somebody who samples in f32 has their heights in f32.
Scene in_precision(Scene scene, Precision precision) {
  if (const Value* values = scene.find("values"); values != nullptr && precision == Precision::f32) {
    const std::vector<double> numbers = values->numbers()->to_vector();
    scene.set("values",
              Array(std::vector<float>(numbers.begin(), numbers.end()), values->numbers()->shape()));
  }
  return scene;
}

}  // namespace

Rig::Rig(Run run, std::size_t bytes, Memory where) : run_(std::move(run)), bytes_(bytes) {
  run_.memory = where;
  if (where == Memory::device) {
    queue_ = kernels::cuda::open_queue(run_.device.index, nullptr);
    memory_ = queue_->allocate(bytes);
  } else {
    memory_ = kernels::allocate_aligned(bytes);
  }
}

const double* Rig::reach(const std::vector<double>& numbers) {
  staged_ = queue_ ? queue_->stage(numbers.data(), numbers.size() * sizeof(double)) : nullptr;
  return queue_ ? static_cast<const double*>(staged_.get()) : numbers.data();
}

double Rig::time(const std::function<void()>& work) const {
  if (queue_) {
    return queue_->time(work);
  }
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

double Rig::time_fill() const {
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

void Rig::fill_prefetched() const {
  with_threads(run_.threads, [this] {
    kernels::cpu::fill({static_cast<std::byte*>(memory()), bytes_},
                       kernels::cpu::FillMethod::prefetched_stores);
  });
}

Workload::Workload(const BenchmarkCase& work, Precision precision, std::size_t shrink, unsigned threads)
    : work_(work),
      precision_(precision),
      grid_(Grid::even(shrunk(work.columns, shrink, 2), shrunk(work.rows, shrink, 2))),
      settings_(work.kind == BenchmarkCase::Kind::sweep ? shrunk(64, shrink, 2) : 1),
      scene_(in_precision(work.scene(shrunk(work.nodes, shrink, 16)), precision)),
      surface_(scene_, threads),
      positions_(random_numbers(work.kind == BenchmarkCase::Kind::scattered ? 2 * samples() : 2,
                                surface_.domain(Axis::x).from, surface_.domain(Axis::x).to, 6)) {}

std::size_t Workload::bytes() const {
  std::size_t bytes = 0;
  for (const taut::Field field : work_.fields) {
    bytes += samples() * surface_.components(field) * size_of(precision_);
  }
  return bytes;
}

std::function<void()> Workload::warmed_up(Rig& rig) const {
  std::vector<Output> outputs;
  const auto lay_out = [&](auto* next) {
    for (const taut::Field field : work_.fields) {
      next += outputs.emplace_back(field, std::span(next, samples() * surface_.components(field))).size;
    }
  };
  precision_ == Precision::f32 ? lay_out(static_cast<float*>(rig.memory()))
                               : lay_out(static_cast<double*>(rig.memory()));
  auto again = [this, &rig, outputs, positions = rig.reach(positions_)] { run(rig, outputs, positions); };
  again();
  return again;
}

void Workload::run(const Rig& rig, std::span<const Output> outputs, const double* positions) const {
  switch (work_.kind) {
    case BenchmarkCase::Kind::grid:
      surface_.sample(grid_, outputs, rig.run());
      return;
    case BenchmarkCase::Kind::built:
      Surface(scene_, rig.run().threads).sample(grid_, outputs, rig.run());
      return;
    case BenchmarkCase::Kind::scattered:
      surface_.sample(Points{positions, positions + 1, samples(), 2}, outputs, rig.run());
      return;
    case BenchmarkCase::Kind::sweep:
      sweep(scene_, {Variation::even("tension", 1, 9, settings_)}, grid_,
            {{Measure::min, Measure::max}, {}, precision_, {rig.run().device, rig.run().threads}});
      return;
    case BenchmarkCase::Kind::prefetched_fill:
      rig.fill_prefetched();
      return;
  }
}

}  // namespace taut::engine
