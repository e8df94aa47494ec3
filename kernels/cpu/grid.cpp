// Cuts dense jobs into tiles and shares them among the threads.
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>

#include "cpu/cpu.hpp"
#include "cpu/tile.hpp"

namespace taut::kernels::cpu {
namespace {

/// What a tile's contracted rows may take of a core's first-level cache, which two threads may share.
constexpr int kTileBytes = 8 << 10;
/// An output this large will have left the caches before anybody reads it.
constexpr std::size_t kStreamingBytes = std::size_t{16} << 20U;

template <class T>
LayerTables<T> tabulate_layer(const GridJob<T>& job, const Layer<T>& layer, const Request<T>& request) {
  const Form<T>& form = *job.form;
  return {tabulate<T>(form.x, layer.x(), job.x, request.order + request.shift_x, TableLayout::planes),
          tabulate<T>(form.y, layer.y(), job.y, request.order + request.shift_y, TableLayout::records)};
}

template <class T>
int tile_width(const Form<T>& form, int order) {
  int rows = form.base.channels() * std::max(form.base.y().order, kCompactOrder);
  rows += form.overlay ? form.overlay->channels() * form.overlay->y().order : 0;
  const int fitting = kTileBytes / static_cast<int>(rows * (order + 1) * sizeof(T));
  // Narrower tiles would spend more on each row's start than the second-level cache costs.
  return round_up(std::max(fitting, 128), Tile<T>::kLine);
}

template <class T>
void sample_job(const GridJob<T>& job, bool stream) {
  const Request<T> request = plan(job);
  std::array<LayerTables<T>, 2> tables{tabulate_layer(job, job.form->base, request)};
  if (job.form->overlay) {
    tables[1] = tabulate_layer(job, *job.form->overlay, request);
  }

  const int columns = static_cast<int>(job.x.size());
  const int rows = static_cast<int>(job.y.size());
  const int across = divide_up(columns, tile_width(*job.form, request.order));
  const int width = round_up(divide_up(columns, across), Tile<T>::kLine);
  // Each tile contracts its first rows anew, so tiles are tall, unless that would leave threads idle.
  const int wanted_tiles = 8 * tbb::this_task_arena::max_concurrency();
  const int height = std::clamp(rows / divide_up(wanted_tiles, across), 32, 256);
  tbb::parallel_for(0, across * divide_up(rows, height), [&](int index) {
    const int column = index % across * width;
    const int row = index / across * height;
    if (column < columns) {
      sample_tile({job, request, tables, column, std::min(column + width, columns), row,
                   std::min(row + height, rows), stream});
    }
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
  tbb::parallel_for(std::size_t{0}, jobs.size(),
                    [&](std::size_t index) { sample_job(jobs[index], bytes >= kStreamingBytes); });
}

template void sample(std::span<const GridJob<float>>);
template void sample(std::span<const GridJob<double>>);

}  // namespace taut::kernels::cpu
