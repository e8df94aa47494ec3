#include "engine/ground.hpp"

#include <oneapi/tbb/blocked_range.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>

#include "core/map_metric.hpp"
#include "cuda/queue.hpp"
#include "taut/georeference.hpp"

namespace taut::engine {
namespace {

using namespace kernels;

/// A tile's positions in host memory. They refer to `held`, or to the caller's points.
template <class T>
void place_tile(GroundJob<T>& job, std::vector<double>& held, const SurfaceData& part, const Grid& grid,
                const Block& tile, cuda::Queue* /*holder*/) {
  held.resize(tile.columns + tile.rows);
  for (std::size_t i = 0; i < tile.columns; ++i) {
    held[i] = grid.x.at(tile.column + i, part.extent(Axis::x));
  }
  for (std::size_t j = 0; j < tile.rows; ++j) {
    held[tile.columns + j] = grid.y.at(tile.row + j, part.extent(Axis::y));
  }
  job.x = held.data();
  job.y = job.x + tile.columns;
}

template <class T>
void place_tile(GroundJob<T>& job, std::vector<double>& held, const SurfaceData& /*part*/,
                const Points& points, const Block& tile, cuda::Queue* holder) {
  job.x = points.x + tile.column * points.stride;
  job.y = points.y + tile.column * points.stride;
  job.x_stride = job.y_stride = points.stride;
  if (holder != nullptr) {
    const std::size_t reach = (tile.columns - 1) * points.stride + 1;
    held.resize(2 * reach);
    holder->copy(held.data(), job.x, reach * sizeof(double));
    holder->copy(&held[reach], job.y, reach * sizeof(double));
    job.x = held.data();
    job.y = &held[reach];
  }
}

/// Samples one surface along its own axes, a tile at a time, and converts each tile while it is in the cache.
template <class T, class Sites>
class Grounding {
 public:
  Grounding(const Task<T>& task, const Sites& sites, const Run& run, const MapMetric& ground,
            const Block& block, const Targets<T>& targets)
      : task_(task),
        sites_(sites),
        run_(run),
        ground_(ground),
        block_(block),
        targets_(targets),
        terms_(term_count(targets.order())) {}

  void on_cpu() const {
    const Blocks tiles(block_, task_.dense ? 1U << 16U : 1U << 14U, task_.dense ? 1U << 10U : SIZE_MAX);
    tbb::parallel_for(tbb::blocked_range<std::size_t>(0, tiles.count()), [&](const auto& indices) {
      Buffer<T> own(numbers_in(tiles[0]));
      std::vector<double> positions;
      for (std::size_t index = indices.begin(); index < indices.end(); ++index) {
        const Block tile = placed(tiles[index]);
        GroundJob<T> job = job_for(tile, own.data());
        // Isolated, so that a waiting thread takes up no second buffer.
        tbb::this_task_arena::isolate([&] { task_.compute(nullptr, tile, job.own); });
        place_tile(job, positions, part(), sites_, tile, nullptr);
        for (std::size_t row = 0; row < tile.rows; ++row) {
          put_on_ground<1>(job, row, 0, tile.columns);
        }
      }
    });
  }

  void on_gpu(cuda::Queue& queue) const {
    const Blocks tiles(block_, 1U << 18U, SIZE_MAX);
    const cuda::Memory memory = queue.allocate(numbers_in(tiles[0]) * sizeof(T));
    Buffer<T> own(numbers_in(tiles[0]));
    std::vector<T> made(3 * tiles[0].columns);
    std::vector<double> positions;
    for (std::size_t index = 0; index < tiles.count(); ++index) {
      const Block tile = placed(tiles[index]);
      const GroundJob<T> there = job_for(tile, static_cast<T*>(memory.get()));
      task_.compute(&queue, tile, there.own);
      GroundJob<T> job = job_for(tile, own.data());
      place_tile(job, positions, part(), sites_, tile, run_.memory == Memory::device ? &queue : nullptr);
      queue.copy(own.data(), memory.get(), numbers_in(tile) * sizeof(T));
      queue.wait();
      for (int field = kDx; field <= kMean; ++field) {
        job.targets = {};
        job.targets.data[field] = made.data();
        for (std::size_t row = 0; there.targets.data[field] != nullptr && row < tile.rows; ++row) {
          put_on_ground<1>(job, row, 0, tile.columns);
          queue.copy(there.targets.data[field] + row * there.targets.pitch[field], made.data(),
                     tile.columns * components_of(field, 1) * sizeof(T));
        }
      }
    }
  }

 private:
  [[nodiscard]] const SurfaceData& part() const { return *task_.parts[block_.surface]; }
  [[nodiscard]] static std::size_t pitch_of(const Block& tile) {
    return round_up(tile.columns, 64 / sizeof(T));
  }
  [[nodiscard]] std::size_t numbers_in(const Block& tile) const {
    return (terms_ - 1) * tile.rows * pitch_of(tile);
  }

  /// From its place in the block to its place in the task.
  [[nodiscard]] Block placed(Block tile) const {
    tile.surface = block_.surface;
    tile.row += block_.row;
    tile.column += block_.column;
    return tile;
  }

  /// Without its positions. Values go straight to their target.
  [[nodiscard]] GroundJob<T> job_for(const Block& tile, T* own) const {
    GroundJob<T> job{.ground = ground_, .columns = tile.columns, .rows = tile.rows};
    for (const Axis axis : {Axis::x, Axis::y}) {
      const Interval extent = part().extent(axis);
      job.low[static_cast<int>(axis)] = std::min(extent.from, extent.to);
      job.high[static_cast<int>(axis)] = std::max(extent.from, extent.to);
    }
    job.targets = targets_.from(tile.row - block_.row, tile.column - block_.column, 1);
    std::swap(job.own.data[kValue], job.targets.data[kValue]);
    job.own.pitch[kValue] = job.targets.pitch[kValue];
    for (int term = kDx; term < terms_; ++term) {
      job.own.data[term] = own + (term - kDx) * tile.rows * pitch_of(tile);
      job.own.pitch[term] = pitch_of(tile);
    }
    return job;
  }

  const Task<T>& task_;
  const Sites& sites_;
  const Run& run_;
  const MapMetric& ground_;
  Block block_;
  Targets<T> targets_;
  int terms_;
};

bool lies_plainly(const std::shared_ptr<const SurfaceData>& part) {
  const Scene& scene = part->scene();
  return !(scene.contains("crs") || scene.contains("degrees") || scene.contains("transform")) ||
         part->georeference().is_plain();
}

template <class T, class Sites>
Task<T> grounded(Task<T> task, const Sites& sites, const Run& run) {
  if (std::ranges::all_of(task.parts, lies_plainly)) {
    return task;
  }
  std::vector<MapMetric> grounds;
  for (const auto& part : task.parts) {
    grounds.push_back(part->georeference().metric());
  }
  Task<T> wrapped = task;
  wrapped.compute = [task, grounds, &sites, &run](cuda::Queue* queue, const Block& block,
                                                  const Targets<T>& targets) {
    if (targets.order() == 0) {
      task.compute(queue, block, targets);
      return;
    }
    for (std::size_t s = 0; s < block.surfaces; ++s) {
      Block one = block;
      one.surface += s;
      one.surfaces = 1;
      const Grounding<T, Sites> work(task, sites, run, grounds[one.surface], one,
                                     targets.from(s * block.rows, 0, 1));
      queue != nullptr ? work.on_gpu(*queue) : work.on_cpu();
    }
  };
  return wrapped;
}

}  // namespace

template <class T>
Task<T> on_ground(Task<T> task, const Grid& sites, const Run& run) {
  return grounded(std::move(task), sites, run);
}

template <class T>
Task<T> on_ground(Task<T> task, const Points& sites, const Run& run) {
  return grounded(std::move(task), sites, run);
}

template Task<float> on_ground(Task<float>, const Grid&, const Run&);
template Task<double> on_ground(Task<double>, const Grid&, const Run&);
template Task<float> on_ground(Task<float>, const Points&, const Run&);
template Task<double> on_ground(Task<double>, const Points&, const Run&);

}  // namespace taut::engine
