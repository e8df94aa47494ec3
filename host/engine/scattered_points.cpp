#include "engine/scattered_points.hpp"

#include <fmt/format.h>

#include "cpu/cpu.hpp"
#include "engine/axis_samples.hpp"
#include "engine/site_sampler.hpp"

namespace taut::engine {
namespace {

using namespace kernels;

template <class T>
class ScatteredSampler final : public SiteSampler<T> {
 public:
  ScatteredSampler(const PlanSpec& spec, std::shared_ptr<const SurfaceData> surface, FieldSet fields,
                   Backend& backend)
      : spec_(spec),
        surface_(std::move(surface)),
        fields_(fields),
        backend_(backend),
        form_(surface_->form<T>(backend.traits().every_layout && fields == 1U << kValue ? NetLayout::nodes
                                                                                        : NetLayout::rows)) {
    if (reaches_callers_memory(backend, spec.run)) {
      in_place_ = prepare_for(PlacedPoints(spec, *surface_, {}, backend));
    }
  }

  void prepare() const override {}

  void sample(const Block& block, const Targets<T>& targets) const override {
    if (in_place_) {
      try {
        in_place_->sample(block, targets);
      } catch (const PointOutside&) {
        refuse_strays(block);
        throw Error("a point lies outside the domain, and an output has since overwritten its position");
      }
      return;
    }
    refuse_strays(block);
    const Blocks pieces(block, std::size_t{1} << 19U);
    for (std::size_t index = 0; index < pieces.count(); ++index) {
      const Block piece = pieces[index];
      const PlacedPoints placed(spec_, *surface_, piece, backend_);
      prepare_for(placed)->sample(piece.relative_to(piece),
                                  targets_within(targets, block, piece, surface_->info().dimension));
    }
  }

  [[nodiscard]] std::unique_ptr<SiteSampler<T>> with_surfaces(const SurfaceList& surfaces) const override {
    return make_scattered_sampler<T>(spec_, surfaces, fields_, backend_);
  }

 private:
  [[nodiscard]] std::unique_ptr<Sampler<T>> prepare_for(const PlacedPoints& placed) const {
    const PointJob<T> job{&form_, placed.points, surface_->trim_table()};
    return backend_.kernels<T>().prepare(std::span(&job, 1), fields_);
  }

  void refuse_strays(const Block& block) const {
    if (spec_.run.outside != Outside::error) {
      return;
    }
    Backend& holder = spec_.run.memory == Memory::device ? backend_ : cpu::backend();
    if (const auto stray = find_stray_point<T>(*surface_, std::get<Points>(spec_.sites), block, holder)) {
      refuse_outside(*surface_, stray->axis, stray->position, fmt::format("point {}: ", stray->index));
    }
  }

  const PlanSpec& spec_;
  std::shared_ptr<const SurfaceData> surface_;
  FieldSet fields_;
  Backend& backend_;
  const Form<T>& form_;
  std::unique_ptr<Sampler<T>> in_place_;  ///< Null if the points must cross the bus.
};

}  // namespace

PlacedPoints::PlacedPoints(const PlanSpec& spec, const SurfaceData& surface, const Block& block,
                           Backend& backend) {
  const auto& all = std::get<Points>(spec.sites);
  const bool curve = surface.info().is_curve();
  const Outside outside = spec.run.outside;
  points = PointSet{positions_along(all, Axis::x), curve ? PositionList() : positions_along(all, Axis::y),
                    outside == Outside::clamp, false, outside == Outside::error}
               .from(block.column);
  if (reaches_callers_memory(backend, spec.run)) {
    return;
  }
  // Whatever the caller's stride, only the positions cross the bus. The host has checked them.
  const std::size_t count = block.columns;
  std::vector<double> packed(count * (curve ? 1 : 2));
  for (std::size_t i = 0; i < packed.size(); ++i) {
    packed[i] = i < count ? points.x[i] : points.y[i - count];
  }
  copy = backend.upload<double>(packed);
  points = {PositionList(copy.get()), curve ? PositionList() : PositionList(copy.get() + count),
            points.clamp};
}

template <class T>
std::optional<StrayPoint> find_stray_point(const SurfaceData& surface, const Points& points,
                                           const Block& block, Backend& holder) {
  std::optional<StrayPoint> stray;
  std::size_t count = block.columns;
  for (const Axis axis : {Axis::x, Axis::y}) {
    if (count == 0 || (axis == Axis::y && surface.info().is_curve())) {
      break;
    }
    const PositionList positions = positions_along(points, axis).from(block.column);
    const std::size_t index = holder.first_outside(Domain(surface.knots<T>(axis).view()), positions, count);
    if (index < count) {
      count = index;
      float single = 0;
      stray = {block.column + index, axis, 0};
      holder.copy(positions.single ? static_cast<void*>(&single) : &stray->position,
                  positions.from(index).first, positions.number_size());
      holder.wait();
      stray->position += single;
    }
  }
  return stray;
}

template <class T>
std::unique_ptr<SiteSampler<T>> make_scattered_sampler(const PlanSpec& spec, const SurfaceList& surfaces,
                                                       FieldSet fields, Backend& backend) {
  return std::make_unique<ScatteredSampler<T>>(spec, surfaces.front(), fields, backend);
}

template std::optional<StrayPoint> find_stray_point<float>(const SurfaceData&, const Points&, const Block&,
                                                           Backend&);
template std::optional<StrayPoint> find_stray_point<double>(const SurfaceData&, const Points&, const Block&,
                                                            Backend&);
template std::unique_ptr<SiteSampler<float>> make_scattered_sampler(const PlanSpec&, const SurfaceList&,
                                                                    FieldSet, Backend&);
template std::unique_ptr<SiteSampler<double>> make_scattered_sampler(const PlanSpec&, const SurfaceList&,
                                                                     FieldSet, Backend&);

}  // namespace taut::engine
