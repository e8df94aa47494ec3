// Cuts dense jobs into tiles and shares them among the threads.
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/parallel_invoke.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>

#include "cpu/cpu.hpp"
#include "cpu/store_tuner.hpp"
#include "cpu/tile.hpp"

namespace taut::kernels::cpu {
namespace {

/// An output this large will have left the caches before anybody reads it.
constexpr std::size_t kLargeBytes = std::size_t{16} << 20U;

/// A job's tables, and its cutting into tiles.
template <class T>
class Tiling {
 public:
  /// Each tile contracts its first rows anew, so tiles are tall, unless there would be fewer than `wanted`.
  Tiling(const GridJob<T>& job, const Request<T>& request, int wanted)
      : job_(job),
        request_(request),
        columns_(static_cast<int>(job.x.size())),
        rows_(static_cast<int>(job.y.size())),
        width_(round_up(divide_up(columns_, divide_up(columns_, widest())), Tile<T>::kLine)),
        across_(divide_up(columns_, width_)),
        height_(std::clamp(rows_ / divide_up(wanted, across_), 32, 256)) {
    for (int layer = 0; layer < (job.form->overlay ? 2 : 1); ++layer) {
      tbb::parallel_invoke(
          [&] { tables_[layer].x = tabulate(job, request, layer, true, TableLayout::planes); },
          [&] { tables_[layer].y = tabulate(job, request, layer, false, TableLayout::records); });
    }
  }

  [[nodiscard]] int count() const { return across_ * divide_up(rows_, height_); }

  Tile<T> operator[](int index) const {
    const int column = index % across_ * width_;
    const int row = index / across_ * height_;
    return {job_,
            request_,
            tables_,
            column,
            std::min(column + width_, columns_),
            row,
            std::min(row + height_, rows_)};
  }

 private:
  [[nodiscard]] int widest() const {
    const Form<T>& form = *job_.form;
    int rows = form.base.channels() * std::max(form.base.y().order, kCompactOrder);
    rows += form.overlay ? form.overlay->channels() * form.overlay->y().order : 0;
    return std::min(Tile<T>::width_for(rows * (request_.order + 1)),
                    Tile<T>::widest(request_.order, form.dimension));
  }

  const GridJob<T>& job_;
  Request<T> request_;
  int columns_;
  int rows_;
  int width_;
  int across_;
  int height_;
  std::array<LayerTables<T>, 2> tables_;
};

/// With no contest, the stores are plain.
template <class T>
void sample_job(const GridJob<T>& job, StoreContest* contest) {
  const Tiling<T> tiling(job, plan(job), 8 * tbb::this_task_arena::max_concurrency());
  tbb::parallel_for(0, tiling.count(), [&](int index) {
    Tile<T> tile = tiling[index];
    const auto write = [&tile](Stores stores) {
      tile.stores = stores;
      sample_tile(tile);
    };
    const int samples = (tile.column_end - tile.column_begin) * (tile.row_end - tile.row_begin);
    contest != nullptr ? contest->run(samples, write) : write(Stores::plain);
  });
}

}  // namespace

template <class T>
void sample(std::span<const GridJob<T>> jobs) {
  std::size_t bytes = 0;
  for (const GridJob<T>& job : jobs) {
    for (int field = 0; field < kFieldCount; ++field) {
      const int numbers = job.targets.data[field] != nullptr ? components_of(field, job.view.dimension) : 0;
      bytes += job.x.size() * job.y.size() * numbers * sizeof(T);
    }
  }
  StoreContest contest;
  tbb::parallel_for(std::size_t{0}, jobs.size(), [&](std::size_t index) {
    sample_job(jobs[index], bytes >= kLargeBytes ? &contest : nullptr);
  });
}

template <class T>
Tally<double> tally(const TallyJob<T>& job) {
  // Sums round alike on any number of threads, since neither the tiles nor their order depend on it.
  const Tiling<T> tiling(job.grid, job.request(), 4);
  std::vector<Tally<double>> parts(tiling.count());
  tbb::parallel_for(0, tiling.count(),
                    [&](int index) { tally_tile(tiling[index], job.gauges, parts[index]); });
  Tally<double> all;
  for (const Tally<double>& part : parts) {
    join(all, part);
  }
  return all;
}

template Tally<double> tally(const TallyJob<float>&);
template Tally<double> tally(const TallyJob<double>&);
template void sample(std::span<const GridJob<float>>);
template void sample(std::span<const GridJob<double>>);

}  // namespace taut::kernels::cpu
