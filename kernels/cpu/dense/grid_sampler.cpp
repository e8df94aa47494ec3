// Shares the tiles of dense jobs among the threads.
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>

#include "core/assert.hpp"
#include "cpu/dense/store_tuner.hpp"
#include "cpu/dense/tile.hpp"
#include "cpu/kernels.hpp"

namespace taut::kernels::cpu {
namespace {

/// An output this large will have left the caches before anybody reads it.
constexpr std::size_t kLargeBytes = std::size_t{16} << 20U;
/// A smaller share of the work takes less time than it does to wake another thread.
constexpr std::size_t kLeastTileSamples = 1U << 15U;

/// A parallel loop that costs nothing for a single index.
template <class Work>
void for_each_index(std::size_t count, Work work) {
  if (count == 1) {
    work(0);
  } else {
    tbb::parallel_for(std::size_t{0}, count, work);
  }
}

/// Each tile contracts its first rows anew, so tiles are tall, unless there would be fewer than `wanted`.
template <class T>
Blocks tiles_of(const Block& block, const Form<T>& form, int order, std::size_t wanted) {
  int lines = form.base.channels() * std::max(form.base.y().order, kCompactOrder);
  lines += form.overlay ? form.overlay->channels() * form.overlay->y().order : 0;
  const std::size_t widest =
      std::min(Tile<T>::width_for(lines * (order + 1)), Tile<T>::widest(order, form.dimension));
  const auto width =
      round_up<std::size_t>(divide_up(block.columns, divide_up(block.columns, widest)), kCacheLine<T>);
  const std::size_t down = divide_up(wanted, divide_up(block.columns, width));
  return Blocks::tiles(block, std::clamp<std::size_t>(block.rows / down, 32, 256), width);
}

template <class T>
class TiledSampler final : public GridSampler<T> {
 public:
  TiledSampler(std::span<const GridJob<T>> jobs, FieldSet fields, const GridTables<T>* earlier)
      : jobs_(jobs.begin(), jobs.end()),
        fields_(fields),
        requests_(requests_for(jobs, fields)),
        tables_(jobs, requests_, TableLayout::planes, earlier) {
    for (const GridJob<T>& job : jobs) {
      fixups_.emplace_back(job.fixups, job.x, job.y);
    }
  }

  [[nodiscard]] std::unique_ptr<GridSampler<T>> with_jobs(std::span<const GridJob<T>> jobs) const override {
    return std::make_unique<TiledSampler>(jobs, fields_, &tables_);
  }

  void sample(const Block& block, const Targets<T>& targets) const override {
    TAUT_ASSERT(targets.wanted() == fields_ && block.surface + block.surfaces <= jobs_.size());
    const int dimension = jobs_.front().form->dimension;
    for_each_index(block.surfaces, [&](std::size_t index) {
      const Block part = block.on_surface(block.surface + index);
      const Targets<T> within = targets_within(targets, block, part, dimension);
      const GridJob<T>& job = jobs_[part.surface];
      sample_tiles(job.form->view(), requests_[part.surface], job.form->values, part, within,
                   is_large(block));
      fix_up(*job.form, fixups_[part.surface], part, within);
      if (job.trim != nullptr) {
        apply_trim({job.trim->view(kInHostMemory), true, PositionList(job.offsets_x.data()),
                    PositionList(job.offsets_y.data()), dimension},
                   part, within);
      }
    });
  }

  void sample_values(const OtherValues& other, const Block& block, const Targets<T>& targets) const override {
    const Form<T>& own = *jobs_[block.surface].form;
    TAUT_ASSERT(targets.wanted() == fields_ && block.surfaces == 1 && own.layout == NetLayout::none);
    FormView<T> form = own.view();
    form.holes = false;
    if (std::isfinite(form.low)) {
      form.low = static_cast<T>(other.low);
      form.high = static_cast<T>(other.high);
    }
    sample_tiles(form, cheapest_request(form, fields_), other.values, block, targets, is_large(block));
  }

 private:
  static std::vector<Request<T>> requests_for(std::span<const GridJob<T>> jobs, FieldSet fields) {
    std::vector<Request<T>> requests(jobs.size());
    std::ranges::transform(jobs, requests.begin(),
                           [=](const GridJob<T>& job) { return cheapest_request(job.form->view(), fields); });
    return requests;
  }

  [[nodiscard]] bool is_large(const Block& block) const {
    return block.samples() * numbers_a_sample(fields_, jobs_.front().form->dimension) * sizeof(T) >=
           kLargeBytes;
  }

  void sample_tiles(const FormView<T>& form, const Request<T>& request, NodeValues values, const Block& block,
                    const Targets<T>& targets, bool large) const {
    const GridJob<T>& job = jobs_[block.surface];
    TAUT_ASSERT(block.row + block.rows <= job.y.size() && block.column + block.columns <= job.x.size());
    const Targets<T> routed = request.route(targets);
    const std::size_t wanted = std::min<std::size_t>(8 * tbb::this_task_arena::max_concurrency(),
                                                     divide_up(block.samples(), kLeastTileSamples));
    const Blocks tiles = tiles_of(block, *job.form, request.order, wanted);
    for_each_index(tiles.count(), [&](std::size_t index) {
      const Block piece = tiles[index];
      Tile<T> tile(form, request, tables_[block.surface], piece);
      tile.slopes = job.form->slopes ? &*job.form->slopes : nullptr;
      tile.values = values;
      TileOutput<T> output{targets_within(routed, block, piece, form.dimension), piece.column == block.column,
                           static_cast<int>(block.column + block.columns - piece.column)};
      const auto write = [&](Stores stores) {
        output.stores = stores;
        const bool in_strips = stores == Stores::plain ||
                               (stores == Stores::strips && routed.pitch[kValue] % kCacheLine<T> == 0);
        if (!(tile.slopes != nullptr && request.order == 0 && in_strips && upsample_tile(tile, output))) {
          sample_tile(tile, output);
        }
      };
      if (large) {
        tuner_.run(piece.samples(), write);
      } else {
        write(Stores::plain);
      }
    });
  }

  std::vector<GridJob<T>> jobs_;
  FieldSet fields_;
  std::vector<Request<T>> requests_;
  GridTables<T> tables_;
  std::vector<FixupTable> fixups_;
  mutable StoreTuner tuner_;
};

template <class T>
Stats<double> reduce_job(const StatsJob<T>& job) {
  const FormView<T> form = job.grid.form->view();
  const Request<T> request = jet_request(form, order_needed(job.groups));
  const GridTables<T> tables({&job.grid, 1}, {&request, 1}, TableLayout::planes);
  const StatsInputs<T> inputs = job.inputs(kInHostMemory);
  // Sums round alike on any number of threads, since neither the tiles nor their order depend on it.
  const Blocks tiles = tiles_of(job.block.relative_to(job.block), *job.grid.form, request.order, 4);
  std::vector<Stats<double>> parts(tiles.count());
  tbb::parallel_for(std::size_t{0}, tiles.count(), [&](std::size_t index) {
    reduce_tile(Tile<T>(form, request, tables[0], tiles[index]), inputs, parts[index]);
  });
  Stats<double> all;
  for (const Stats<double>& part : parts) {
    merge(all, part);
  }
  return all;
}

}  // namespace

template <class T>
std::unique_ptr<GridSampler<T>> make_sampler(std::span<const GridJob<T>> jobs, FieldSet fields) {
  return std::make_unique<TiledSampler<T>>(jobs, fields, nullptr);
}

template <class T>
std::vector<Stats<double>> reduce(std::span<const StatsJob<T>> jobs) {
  std::vector<Stats<double>> results(jobs.size());
  tbb::parallel_for(std::size_t{0}, jobs.size(),
                    [&](std::size_t index) { results[index] = reduce_job(jobs[index]); });
  return results;
}

template std::unique_ptr<GridSampler<float>> make_sampler(std::span<const GridJob<float>>, FieldSet);
template std::unique_ptr<GridSampler<double>> make_sampler(std::span<const GridJob<double>>, FieldSet);
template std::vector<Stats<double>> reduce(std::span<const StatsJob<float>>);
template std::vector<Stats<double>> reduce(std::span<const StatsJob<double>>);

}  // namespace taut::kernels::cpu
