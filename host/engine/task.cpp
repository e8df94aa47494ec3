#include "engine/task.hpp"

#include <fmt/format.h>
#include <oneapi/tbb/blocked_range.h>
#include <oneapi/tbb/parallel_reduce.h>

#include <algorithm>

#include "base/parallel.hpp"
#include "cpu/cpu.hpp"
#include "cpu/trim.hpp"
#include "cuda/queue.hpp"
#include "engine/axis_samples.hpp"

namespace taut::engine {
namespace {

using namespace kernels;

/// A queue's GPU, or the CPU.
class Worker {
 public:
  explicit Worker(cuda::Queue* queue) : queue_(queue) {}

  /// Where this device finds host numbers, for as long as the worker lasts.
  template <class Number>
  const Number* reach(const Number* numbers, std::size_t count) {
    if (queue_ == nullptr || count == 0) {
      return numbers;
    }
    return static_cast<const Number*>(
        staged_.emplace_back(queue_->stage(numbers, count * sizeof(Number))).get());
  }

  TrimView reach(const TrimTable& table) {
    return table.view([this](const auto& array) { return reach(array.data(), array.size()); });
  }

  template <class Job>
  void sample(const std::vector<Job>& jobs) const {
    if (!jobs.empty()) {
      queue_ != nullptr ? queue_->sample(std::span(jobs)) : cpu::sample(std::span(jobs));
    }
  }

 private:
  cuda::Queue* queue_;
  std::vector<cuda::Memory> staged_;
};

/// One surface's share of a block.
template <class T>
struct Sheet {
  AxisSamples x;
  AxisSamples y;
  std::vector<Spot> spots;        ///< The samples that lie on seams,
  std::vector<double> positions;  ///< and an x and a y for each.
  const TrimTable* trim = nullptr;

  void find_seams(const SurfaceData& part, unsigned wanted) {
    find_samples_on(part.rims<T>(), x.places, y.places, spots);
    if ((wanted & kNormalFields) != 0) {
      find_samples_on(part.poles<T>(), x.places, y.places, spots);
    }
    for (const Spot spot : spots) {
      positions.insert(positions.end(), {x.offsets[spot.column], y.offsets[spot.row]});
    }
  }
};

template <class T>
void sample_block(SurfaceList parts, const Grid& grid, Outside outside, cuda::Queue* queue,
                  const Block& block, const Targets<T>& targets) {
  std::vector<Sheet<T>> sheets(block.surfaces);
  parallel_for(block.surfaces, [&](int s) {
    const SurfaceData& part = *parts[block.surface + s];
    const Positions columns = grid.x.slice(block.column, block.columns);
    if (part.info().is_curve()) {
      sheets[s].x.offsets = offsets_along(part, Axis::x, part.form<T>().x, columns, outside);
    } else {
      sheets[s].x = {part, Axis::x, part.form<T>().x, columns, outside};
      sheets[s].y = {part, Axis::y, part.form<T>().y, grid.y.slice(block.row, block.rows), outside};
      sheets[s].find_seams(part, targets.wanted());
    }
    sheets[s].trim = part.trim() != nullptr ? &part.trim_table() : nullptr;
  });

  Worker worker(queue);
  std::vector<GridJob<T>> grids;
  std::vector<PointJob<T>> points;
  std::vector<TrimJob<T>> trims;
  for (std::size_t s = 0; s < block.surfaces; ++s) {
    const SurfaceData& part = *parts[block.surface + s];
    const Sheet<T>& sheet = sheets[s];
    PointJob<T> job{.form = part.view<T>(queue),
                    .clamp = outside == Outside::clamp,
                    .offsets = true,
                    .targets = targets.from(s * block.rows, 0, part.info().dimension)};
    if (part.info().is_curve()) {
      // With one row, a table would cost as much as the samples.
      job.count = block.columns;
      job.x = worker.reach(sheet.x.offsets.data(), job.count);
      points.push_back(job);
      continue;
    }
    grids.push_back({&part.form<T>(), job.form, sheet.x.places, sheet.y.places, job.targets});
    if (sheet.trim != nullptr) {
      trims.push_back({worker.reach(*sheet.trim), true, worker.reach(sheet.x.offsets.data(), block.columns),
                       worker.reach(sheet.y.offsets.data(), block.rows), 1, block.columns, block.rows,
                       job.form.dimension, job.targets});
    }
    if (!sheet.spots.empty()) {
      job.count = sheet.spots.size();
      job.stride = 2;
      job.x = worker.reach(sheet.positions.data(), sheet.positions.size());
      job.y = job.x + 1;
      job.spots = worker.reach(sheet.spots.data(), job.count);
      points.push_back(job);
    }
  }
  worker.sample(grids);
  worker.sample(points);
  worker.sample(trims);
}

std::size_t first_outside(const KnotsView& knots, const double* positions, std::size_t stride,
                          std::size_t count) {
  const auto search = [&](const tbb::blocked_range<std::size_t>& range, std::size_t found) {
    for (std::size_t i = range.begin(); i < std::min(range.end(), found); ++i) {
      if (is_outside(knots, positions[i * stride] - knots.origin)) {
        return i;
      }
    }
    return found;
  };
  return tbb::parallel_reduce(tbb::blocked_range<std::size_t>(0, count, 1U << 14U), count, search,
                              [](std::size_t a, std::size_t b) { return std::min(a, b); });
}

/// `queue` is null if the positions are in host memory.
void check_inside(const SurfaceData& part, Axis axis, const KnotsView& knots, cuda::Queue* queue,
                  const double* positions, std::size_t stride, const Block& block) {
  const std::size_t index = queue != nullptr ? queue->first_outside(knots, positions, stride, block.columns)
                                             : first_outside(knots, positions, stride, block.columns);
  if (index == block.columns) {
    return;
  }
  double position = 0;
  if (queue != nullptr) {
    queue->copy(&position, positions + index * stride, sizeof(double));
    queue->wait();
  } else {
    position = positions[index * stride];
  }
  refuse_outside(part, axis, position, fmt::format("point {}: ", block.column + index));
}

template <class T>
void sample_block(const SurfaceData& part, const Points& points, const Run& run, cuda::Queue* queue,
                  const Block& block, const Targets<T>& targets) {
  const bool curve = part.info().is_curve();
  PointJob<T> job{.form = part.view<T>(queue),
                  .x = points.x + block.column * points.stride,
                  .y = curve ? nullptr : points.y + block.column * points.stride,
                  .stride = points.stride,
                  .count = block.columns,
                  .clamp = run.outside == Outside::clamp,
                  .targets = targets};
  cuda::Queue* holder = run.memory == Memory::device ? queue : nullptr;
  if (holder != nullptr && (!cuda::gpu_reaching(job.x) || (!curve && !cuda::gpu_reaching(job.y)))) {
    throw Error("the outputs are in device memory, so the points must be too");
  }
  if (run.outside == Outside::error) {
    const FormView<T> form = part.view<T>(holder);
    check_inside(part, Axis::x, form.x, holder, job.x, job.stride, block);
    if (!curve) {
      check_inside(part, Axis::y, form.y, holder, job.y, job.stride, block);
    }
  }
  Worker worker(queue);
  if (queue != holder) {
    // Whatever the caller's stride, only the positions cross the bus.
    std::vector<double> packed(job.count * (curve ? 1 : 2));
    for (std::size_t i = 0; i < packed.size(); ++i) {
      packed[i] = i < job.count ? job.x[i * job.stride] : job.y[(i - job.count) * job.stride];
    }
    job.x = worker.reach(packed.data(), packed.size());
    job.y = curve ? nullptr : job.x + job.count;
    job.stride = 1;
  }
  worker.sample(std::vector{job});
  if (part.trim() != nullptr) {
    worker.sample(std::vector{TrimJob<T>{worker.reach(part.trim_table()), false, job.x, job.y, job.stride,
                                         job.count, 1, job.form.dimension, targets}});
  }
}

}  // namespace

void require_single(SurfaceList parts) {
  if (parts.size() != 1) {
    throw Error(
        fmt::format("scattered points need a single surface, and the scene has {}; pick one", parts.size()));
  }
}

template <class T>
Task<T> make_task(SurfaceList parts, const Grid& grid, const Run& run) {
  const bool curve = parts.front()->info().is_curve();
  if (curve && grid.y.size() != 1) {
    throw Error(fmt::format("a curve has one row of samples, and {} were asked for", grid.y.size()));
  }
  return {parts,
          {.surfaces = parts.size(), .rows = grid.y.size(), .columns = grid.x.size()},
          kMaxJobSide,
          !curve,
          [parts, &grid, &run](cuda::Queue* queue, const Block& block, const Targets<T>& targets) {
            sample_block(parts, grid, run.outside, queue, block, targets);
          }};
}

template <class T>
Task<T> make_task(SurfaceList parts, const Points& points, const Run& run) {
  require_single(parts);
  if (points.count > 0 && (points.x == nullptr || (points.y == nullptr && !parts[0]->info().is_curve()))) {
    throw Error("scattered points need x, and y unless they lie on a curve");
  }
  // The CPU checks a block's positions and then reads them again, which it does from the cache if they are
  // few.
  const std::size_t longest_side =
      run.memory == Memory::device ? std::size_t{1} << 36U : std::size_t{1} << 19U;
  return {parts,
          {.columns = points.count},
          longest_side,
          false,
          [parts, &points, &run](cuda::Queue* queue, const Block& block, const Targets<T>& targets) {
            sample_block(*parts[0], points, run, queue, block, targets);
          }};
}

template Task<float> make_task(SurfaceList, const Grid&, const Run&);
template Task<double> make_task(SurfaceList, const Grid&, const Run&);
template Task<float> make_task(SurfaceList, const Points&, const Run&);
template Task<double> make_task(SurfaceList, const Points&, const Run&);

}  // namespace taut::engine
