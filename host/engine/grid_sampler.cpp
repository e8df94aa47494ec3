// A grid is prepared in sections, so that no axis is too long for its tables. Most grids are one section.
#include <oneapi/tbb/task_arena.h>

#include <algorithm>
#include <deque>
#include <mutex>

#include "base/parallel.hpp"
#include "engine/axis_samples.hpp"
#include "engine/site_sampler.hpp"

namespace taut::engine {
namespace {

using namespace kernels;

/// The located samples of one section. Neighbouring surfaces with the same nodes share theirs.
struct SectionAxes {
  std::vector<std::shared_ptr<AxisSamples>> x;  ///< For each surface.
  std::vector<std::shared_ptr<AxisSamples>> y;
};

template <class T>
struct GridSection {
  std::size_t index = 0;
  std::shared_ptr<const SectionAxes> axes;
  std::unique_ptr<GridSampler<T>> surfaces;
  // A curve has one row, for which a table would cost as much as the samples. They are scattered points
  // instead.
  std::vector<std::shared_ptr<const double>> curve_offsets;
  std::unique_ptr<Sampler<T>> curves;

  [[nodiscard]] const Sampler<T>& sampler() const { return surfaces ? *surfaces : *curves; }
};

template <class T>
class SectionedGrid final : public SiteSampler<T> {
 public:
  SectionedGrid(const PlanSpec& spec, SurfaceList surfaces, FieldSet fields, Backend& backend)
      : spec_(spec),
        surfaces_(std::move(surfaces)),
        fields_(fields),
        backend_(backend),
        cut_(whole_block(surfaces_, spec.sites), SIZE_MAX, kMaxJobSide),
        most_kept_(sections_to_keep()),
        layout_(best_layout()) {}

  void prepare() const override {
    const std::size_t count = most_kept_ >= cut_.count() ? cut_.count() : 1;
    for (std::size_t index = 0; index < count; ++index) {
      section(index);
    }
  }

  void sample(const Block& block, const Targets<T>& targets) const override {
    cut_.for_each_overlapping(block, [&](std::size_t index, const Block& overlap) {
      section(index)->sampler().sample(
          overlap.relative_to(cut_[index]),
          targets_within(targets, block, overlap, surfaces_.front()->info().dimension));
    });
  }

  [[nodiscard]] bool takes_values() const override {
    return surfaces_.size() == 1 && layout_ == NetLayout::none && surfaces_.front()->offers(layout_);
  }

  void sample_values(const OtherValues& values, const Block& block,
                     const Targets<T>& targets) const override {
    cut_.for_each_overlapping(block, [&](std::size_t index, const Block& overlap) {
      section(index)->surfaces->sample_values(values, overlap.relative_to(cut_[index]),
                                              targets_within(targets, block, overlap, 1));
    });
  }

  [[nodiscard]] std::unique_ptr<SiteSampler<T>> with_surfaces(const SurfaceList& surfaces) const override {
    auto other = std::make_unique<SectionedGrid>(spec_, surfaces, fields_, backend_);
    for (const auto& earlier : kept()) {
      other->kept_.push_back(other->make_section(earlier->index, earlier.get()));
    }
    return other;
  }

  [[nodiscard]] std::size_t device_bytes() const override {
    std::size_t bytes = 0;
    for (const auto& held : kept()) {
      bytes += held->sampler().device_bytes();
    }
    return bytes;
  }

 private:
  using Sections = std::deque<std::shared_ptr<const GridSection<T>>>;

  [[nodiscard]] bool is_curve() const { return surfaces_.front()->info().is_curve(); }

  /// Tiles make the slopes that they need, unless positions in no order would have them make each many times.
  [[nodiscard]] NetLayout best_layout() const {
    const auto& grid = std::get<Grid>(spec_.sites);
    const SurfaceData& first = *surfaces_.front();
    const bool few =
        grid.x.size() * grid.y.size() < first.nodes(Axis::x).size() * first.nodes(Axis::y).size() / 8;
    const bool ordered = grid.x.is_monotone() && grid.y.is_monotone();
    return backend_.traits().every_layout && (few || ordered) ? NetLayout::none : NetLayout::rows;
  }

  /// Half of the budget is for tables.
  [[nodiscard]] std::size_t sections_to_keep() const {
    if (spec_.use != PlanSpec::Use::repeatedly) {
      return 1;
    }
    const Block largest = cut_[0];
    const std::size_t bytes_a_position = is_curve() ? sizeof(double) : 32 + 16 * sizeof(T);
    const std::size_t bytes = largest.surfaces * (largest.rows + largest.columns) * bytes_a_position;
    return std::max<std::size_t>(spec_.run.memory_budget / 2 / bytes, 1);
  }

  [[nodiscard]] Sections kept() const {
    const std::scoped_lock lock(mutex_);
    return kept_;
  }

  std::shared_ptr<const GridSection<T>> section(std::size_t index) const {
    const std::scoped_lock lock(mutex_);
    if (const auto found = std::ranges::find(kept_, index, &GridSection<T>::index); found != kept_.end()) {
      return *found;
    }
    if (kept_.size() == most_kept_) {
      kept_.pop_front();
    }
    // Isolated, so that a thread that waits in there takes up no other block, which would want this lock.
    return kept_.emplace_back(tbb::this_task_arena::isolate([&] { return make_section(index, nullptr); }));
  }

  [[nodiscard]] std::shared_ptr<const GridSection<T>> make_section(std::size_t index,
                                                                   const GridSection<T>* earlier) const {
    const Block block = cut_[index];
    std::vector<GridJob<T>> jobs(block.surfaces);
    parallel_for(block.surfaces, [&](std::size_t s) {
      const SurfaceData& surface = *surfaces_[block.surface + s];
      jobs[s] = {.form = &surface.form<T>(layout_), .trim = surface.trim_table()};
      if (!is_curve()) {
        jobs[s].fixups = surface.fixup_sites<T>(fields_);
      }
    });
    auto made = std::make_shared<GridSection<T>>();
    made->index = index;
    made->axes = earlier != nullptr ? earlier->axes : locate_samples(block);
    if (is_curve()) {
      std::vector<PointJob<T>> curves;
      for (std::size_t s = 0; s < block.surfaces; ++s) {
        made->curve_offsets.push_back(earlier != nullptr
                                          ? earlier->curve_offsets[s]
                                          : backend_.upload<double>(made->axes->x[s]->offsets));
        curves.push_back({jobs[s].form,
                          {.x = PositionList(made->curve_offsets[s].get()),
                           .clamp = spec_.run.outside == Outside::clamp,
                           .offsets = true}});
      }
      made->curves = backend_.kernels<T>().prepare(curves, fields_);
      return made;
    }
    for (std::size_t s = 0; s < block.surfaces; ++s) {
      jobs[s].x = made->axes->x[s]->coords;
      jobs[s].y = made->axes->y[s]->coords;
      jobs[s].offsets_x = made->axes->x[s]->offsets;
      jobs[s].offsets_y = made->axes->y[s]->offsets;
    }
    made->surfaces = earlier != nullptr ? earlier->surfaces->with_jobs(jobs)
                                        : backend_.kernels<T>().prepare(jobs, fields_);
    return made;
  }

  [[nodiscard]] std::shared_ptr<const SectionAxes> locate_samples(const Block& block) const {
    const auto& grid = std::get<Grid>(spec_.sites);
    auto axes = std::make_shared<SectionAxes>();
    axes->x = locate_along(Axis::x, block, grid.x.slice(block.column, block.columns));
    if (!is_curve()) {
      axes->y = locate_along(Axis::y, block, grid.y.slice(block.row, block.rows));
    }
    return axes;
  }

  [[nodiscard]] std::vector<std::shared_ptr<AxisSamples>> locate_along(Axis axis, const Block& block,
                                                                       const Positions& positions) const {
    const auto surface = [&](std::size_t s) -> const SurfaceData& { return *surfaces_[block.surface + s]; };
    std::vector<std::shared_ptr<AxisSamples>> located(block.surfaces);
    std::vector<std::size_t> distinct;
    for (std::size_t s = 0; s < block.surfaces; ++s) {
      if (s > 0 && surface(s).nodes(axis) == surface(s - 1).nodes(axis)) {
        located[s] = located[s - 1];
      } else {
        located[s] = std::make_shared<AxisSamples>();
        distinct.push_back(s);
      }
    }
    parallel_for(distinct.size(), [&](std::size_t k) {
      const SurfaceData& own = surface(distinct[k]);
      if (is_curve()) {
        located[distinct[k]]->offsets =
            offsets_along(own, axis, own.knots<T>(axis), positions, spec_.run.outside);
      } else {
        *located[distinct[k]] = {own, axis, own.knots<T>(axis), positions, spec_.run.outside};
      }
    });
    return located;
  }

  const PlanSpec& spec_;
  SurfaceList surfaces_;
  FieldSet fields_;
  Backend& backend_;
  Blocks cut_;
  std::size_t most_kept_;
  NetLayout layout_;
  mutable std::mutex mutex_;
  mutable Sections kept_;  ///< The oldest first.
};

}  // namespace

template <class T>
std::unique_ptr<SiteSampler<T>> make_grid_sampler(const PlanSpec& spec, const SurfaceList& surfaces,
                                                  FieldSet fields, Backend& backend) {
  return std::make_unique<SectionedGrid<T>>(spec, surfaces, fields, backend);
}

template std::unique_ptr<SiteSampler<float>> make_grid_sampler(const PlanSpec&, const SurfaceList&, FieldSet,
                                                               Backend&);
template std::unique_ptr<SiteSampler<double>> make_grid_sampler(const PlanSpec&, const SurfaceList&, FieldSet,
                                                                Backend&);

}  // namespace taut::engine
