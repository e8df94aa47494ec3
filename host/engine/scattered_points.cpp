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
      : spec_(spec), surface_(std::move(surface)), fields_(fields), backend_(backend) {
    static_cast<void>(surface_->form<T>());
    if (reaches_callers_memory(backend, spec.run)) {
      in_place_ = prepare_for(PlacedPoints(spec, *surface_, {}, backend));
    }
  }

  void prepare() const override {}

  void sample(const Block& block, const Targets<T>& targets) const override {
    // The host checks a piece's positions and then reads them again, which it does from the cache if they are
    // few.
    const Blocks pieces(block, std::size_t{1} << (spec_.run.memory == Memory::device ? 36U : 19U));
    for (std::size_t index = 0; index < pieces.count(); ++index) {
      const Block piece = pieces[index];
      const Targets<T> within = targets_within(targets, block, piece, surface_->info().dimension);
      check_inside(piece);
      if (in_place_) {
        in_place_->sample(piece, within);
      } else {
        const PlacedPoints placed(spec_, *surface_, piece, backend_);
        prepare_for(placed)->sample(piece.relative_to(piece), within);
      }
    }
  }

  [[nodiscard]] std::unique_ptr<SiteSampler<T>> with_surfaces(const SurfaceList& surfaces) const override {
    return make_scattered_sampler<T>(spec_, surfaces, fields_, backend_);
  }

 private:
  [[nodiscard]] std::unique_ptr<Sampler<T>> prepare_for(const PlacedPoints& placed) const {
    const PointJob<T> job{&surface_->form<T>(), placed.points, surface_->trim_table()};
    return backend_.kernels<T>().prepare(std::span(&job, 1), fields_);
  }

  void check_inside(const Block& block) const {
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
  std::unique_ptr<Sampler<T>> in_place_;  ///< Null if the points must cross the bus.
};

}  // namespace

PlacedPoints::PlacedPoints(const PlanSpec& spec, const SurfaceData& surface, const Block& block,
                           Backend& backend) {
  const auto& all = std::get<Points>(spec.sites);
  const bool curve = surface.info().is_curve();
  points = PointSet{all.x, curve ? nullptr : all.y, all.stride, spec.run.outside == Outside::clamp}.from(
      block.column);
  if (reaches_callers_memory(backend, spec.run)) {
    return;
  }
  // Whatever the caller's stride, only the positions cross the bus.
  const std::size_t count = block.columns;
  std::vector<double> packed(count * (curve ? 1 : 2));
  for (std::size_t i = 0; i < packed.size(); ++i) {
    packed[i] = i < count ? points.x[i * all.stride] : points.y[(i - count) * all.stride];
  }
  copy = backend.upload<double>(packed);
  points = {copy.get(), curve ? nullptr : copy.get() + count, 1, points.clamp};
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
    const double* first = (axis == Axis::x ? points.x : points.y) + block.column * points.stride;
    const std::size_t index =
        holder.first_outside(Domain(surface.knots<T>(axis).view()), first, points.stride, count);
    if (index < count) {
      count = index;
      stray = {block.column + index, axis, 0};
      holder.copy(&stray->position, first + index * points.stride, sizeof(double));
      holder.wait();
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
