#include "diagnostics/bench_job.hpp"

#include <algorithm>
#include <chrono>
#include <cmath>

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

Scene scene_of(const BenchCase& work, Precision precision, std::size_t shrink) {
  return work.nodes == 0 ? work.scene(0)
                         : with_values_in(work.scene(shrunk(work.nodes, shrink, 16)), precision);
}

std::size_t count_grids(const BenchCase& work, const Surface& surface, std::size_t shrink) {
  switch (work.kind) {
    case BenchCase::Kind::sweep:
      return shrunk(64, shrink, 2);
    case BenchCase::Kind::stack:
      return shrunk(4000, shrink, 2);
    default:
      return surface.count();
  }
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

template <class T>
const T* BenchDevice::reach(const std::vector<T>& numbers) {
  if (queue_) {
    staged_ = queue_->upload<T>(numbers);
    queue_->wait();
  } else {
    const auto copy = std::make_shared<std::vector<T>>(numbers);
    staged_ = {copy, copy->data()};
  }
  return static_cast<const T*>(staged_.get());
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
      scene_(scene_of(work, precision, shrink)),
      surface_(scene_, threads),
      grid_(Grid::even(shrunk(work.columns, shrink, 2), shrunk(work.rows, shrink, 2))),
      grids_(count_grids(work, surface_, shrink)) {}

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
  Call again = prepared(bench_device, outputs);
  again();
  return again;
}

BenchJob::Call BenchJob::prepared(BenchDevice& bench_device, const std::vector<Output>& outputs) const {
  const Run& run = bench_device.run();
  Sites sites = grid_;
  switch (work_.kind) {
    case BenchCase::Kind::built:
      return [this, &run, outputs] { Surface(scene_, run.threads).sample(grid_, outputs, run); };
    case BenchCase::Kind::stack:
      return precision_ == Precision::f32 ? stack_call<float>(bench_device, outputs[0])
                                          : stack_call<double>(bench_device, outputs[0]);
    case BenchCase::Kind::sweep:
      return [this, &run] {
        sweep(scene_, {Variation::even("tension", 1, 9, grids_)}, grid_,
              {{Measure::min, Measure::max}, {}, precision_, {run.device, run.threads}});
      };
    case BenchCase::Kind::prefetched_fill:
      return [&bench_device] { bench_device.fill_prefetched(); };
    case BenchCase::Kind::scattered:
      sites = random_points(bench_device);
      break;
    case BenchCase::Kind::warp:
      sites = warped_points(bench_device);
      break;
    case BenchCase::Kind::grid:
      break;
  }
  return [plan = planned(sites, run), outputs] { plan->sample(outputs); };
}

std::shared_ptr<const Plan> BenchJob::planned(const Sites& sites, const Run& run) const {
  return std::make_shared<Plan>(surface_, sites, work_.fields, precision_, run);
}

Points BenchJob::random_points(BenchDevice& bench_device) const {
  const Interval domains[] = {surface_.domain(Axis::x), surface_.domain(Axis::y)};
  std::vector<double> pairs = random_numbers(2 * samples(), 0, 1, 6);
  for (std::size_t k = 0; k < pairs.size(); ++k) {
    pairs[k] = std::lerp(domains[k % 2].from, domains[k % 2].to, pairs[k]);
  }
  const double* first = bench_device.reach(pairs);
  return {first, first + 1, samples(), 2};
}

Points BenchJob::warped_points(BenchDevice& bench_device) const {
  const std::vector<float> warp = smooth_warp(grid_.x.size(), grid_.y.size(), surface_.domain(Axis::x).to);
  const auto* x = bench_device.reach(warp);
  return {x, x + samples(), samples(), 1};
}

template <class T>
BenchJob::Call BenchJob::stack_call(BenchDevice& bench_device, const Output& output) const {
  // One tall terrain, cut into squares.
  const std::size_t side = surface_.nodes(Axis::x).size();
  const std::vector<double> heights = terrain(side, side * grids_).to_vector();
  const std::span values(bench_device.reach(std::vector<T>(heights.begin(), heights.end())), heights.size());
  return [this, plan = planned(grid_, bench_device.run()), values, output] {
    plan->sample_stack(grids_, values, {output});
  };
}

}  // namespace taut::diagnostics
