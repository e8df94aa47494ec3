// Derivatives, normals and curvatures of a raster that is rotated or in degrees. Its derivatives along its
// own axes go to a scratch buffer, and are converted while they are in the cache.
#include <algorithm>
#include <utility>

#include "engine/devices/scratch.hpp"
#include "engine/scattered_points.hpp"
#include "engine/site_sampler.hpp"

namespace taut::engine {
namespace {

using namespace kernels;

constexpr FieldSet kValueField = 1U << kValue;

/// Every derivative up to the order that the fields need.
FieldSet derivatives_for(FieldSet fields) {
  return ((1U << term_count(highest_order(fields))) - 1) & ~kValueField;
}

template <class T>
class MetricSampler final : public SiteSampler<T> {
 public:
  MetricSampler(const PlanSpec& spec, SurfaceList surfaces, Backend& backend,
                std::unique_ptr<SiteSampler<T>> along_axes)
      : spec_(spec), surfaces_(std::move(surfaces)), backend_(backend), along_axes_(std::move(along_axes)) {}

  void prepare() const override { along_axes_->prepare(); }
  [[nodiscard]] std::size_t device_bytes() const override { return along_axes_->device_bytes(); }

  [[nodiscard]] std::unique_ptr<SiteSampler<T>> with_surfaces(const SurfaceList& surfaces) const override {
    return std::make_unique<MetricSampler>(spec_, surfaces, backend_, along_axes_->with_surfaces(surfaces));
  }

  void sample(const Block& block, const Targets<T>& targets) const override {
    const PackedLayout<T> layout{derivatives_for(spec_.fields), 1, 64};
    for (std::size_t surface = block.surface; surface < block.surface + block.surfaces; ++surface) {
      for_each_scratch_block(backend_, block.on_surface(surface), layout, spec_.run.memory_budget,
                             [&](const Block& tile, const Targets<T>& scratch) {
                               MetricJob<T> job{.columns = tile.columns,
                                                .rows = tile.rows,
                                                .own = scratch,
                                                .targets = targets_within(targets, block, tile, 1)};
                               // Values need no conversion, and go straight to their target.
                               std::swap(job.own.data[kValue], job.targets.data[kValue]);
                               job.own.pitch[kValue] = job.targets.pitch[kValue];
                               along_axes_->sample(tile, job.own);
                               convert(job, tile);
                             });
    }
  }

 private:
  /// Gives the job its metric and its positions, and queues it.
  void convert(MetricJob<T>& job, const Block& tile) const {
    const SurfaceData& surface = *surfaces_[tile.surface];
    job.metric = surface.georeference().metric();
    for (const Axis axis : {Axis::x, Axis::y}) {
      job.low[static_cast<int>(axis)] = surface.domain(axis).from;
      job.high[static_cast<int>(axis)] = surface.domain(axis).to;
    }
    const Grid* grid = std::get_if<Grid>(&spec_.sites);
    if (grid == nullptr) {
      const PlacedPoints placed(spec_, surface, tile, backend_);
      job.x = placed.points.x;
      job.y = placed.points.y;
      job.grid = false;
      backend_.kernels<T>().convert(job);
      return;
    }
    const std::vector<double> ys = positions(grid->y.slice(tile.row, tile.rows), surface.extent(Axis::y));
    if (job.metric.varies_along_x()) {
      const std::vector<double> xs =
          positions(grid->x.slice(tile.column, tile.columns), surface.extent(Axis::x));
      const auto placed_x = backend_.upload<double>(xs);
      const auto placed_y = backend_.upload<double>(ys);
      job.x = PositionList(placed_x.get());
      job.y = PositionList(placed_y.get());
      backend_.kernels<T>().convert(job);
      return;
    }
    std::vector<MapJacobian<T>> rows(tile.rows);
    std::ranges::transform(ys, rows.begin(), [&](double y) {
      return job.metric.template jacobian<T>(0, clamp_or_nan(y, job.low[1], job.high[1]));
    });
    const auto placed_rows = backend_.upload<MapJacobian<T>>(rows);
    job.row_jacobians = placed_rows.get();
    backend_.kernels<T>().convert(job);
  }

  static std::vector<double> positions(const Positions& along, Interval extent) {
    std::vector<double> all(along.size());
    for (std::size_t i = 0; i < all.size(); ++i) {
      all[i] = along.at(i, extent);
    }
    return all;
  }

  const PlanSpec& spec_;
  SurfaceList surfaces_;
  Backend& backend_;
  std::unique_ptr<SiteSampler<T>> along_axes_;
};

}  // namespace

template <class T>
std::unique_ptr<SiteSampler<T>> make_metric_sampler(const PlanSpec& spec, const SurfaceList& surfaces,
                                                    Backend& backend) {
  const FieldSet own = derivatives_for(spec.fields) | (spec.fields & kValueField);
  return std::make_unique<MetricSampler<T>>(spec, surfaces, backend,
                                            make_sampler_along_axes<T>(spec, surfaces, own, backend));
}

template std::unique_ptr<SiteSampler<float>> make_metric_sampler(const PlanSpec&, const SurfaceList&,
                                                                 Backend&);
template std::unique_ptr<SiteSampler<double>> make_metric_sampler(const PlanSpec&, const SurfaceList&,
                                                                  Backend&);

}  // namespace taut::engine
