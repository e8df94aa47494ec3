#include "engine/surface_data.hpp"

#include <fmt/format.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>
#include <iterator>
#include <type_traits>
#include <utility>

#include "schemes/splines/trim.hpp"

namespace taut::engine {
namespace {

using namespace kernels;

/// Fills an empty slot. Isolation keeps a thread that waits inside `make` from taking up other work, which
/// might want the same lock.
template <class Made, class Make>
const Made& once(std::recursive_mutex& mutex, std::optional<Made>& slot, Make make) {
  const std::scoped_lock lock(mutex);
  if (!slot) {
    tbb::this_task_arena::isolate([&] { slot.emplace(make()); });
  }
  return *slot;
}

}  // namespace

SurfaceData::SurfaceData(Scene scene, std::shared_ptr<scheme::BuildCache> cache)
    : scene_(std::move(scene)),
      model_(scheme::build_model(scene_, std::move(cache))),
      georeference_(scene_, extent(Axis::x), extent(Axis::y), info().dimension == 1 && !info().is_curve()) {}

Interval SurfaceData::domain(Axis axis) const {
  const Interval ends = extent(axis);
  return {std::min(ends.from, ends.to), std::max(ends.from, ends.to)};
}

template <class T>
const Form<T>& SurfaceData::form(NetLayout layout) const {
  layout = offers(layout) ? layout : NetLayout::rows;
  auto& made = std::get<Coefficients<T>>(coefficients_);
  return once(made.mutex, made.forms[static_cast<std::size_t>(layout)], [&] {
    if constexpr (std::is_same_v<T, double>) {
      return model_.f64(layout);
    } else {
      if (info().bounds.magnitude() > kLargestInF32) {
        throw Error(fmt::format(
            "the data reaches {:g}, and f32 serves up to {:g}; use f64, or make it missing if it marks a gap",
            info().bounds.magnitude(), kLargestInF32));
      }
      return model_.f32(layout);
    }
  });
}

template <class T>
const Form<T>& SurfaceData::cheapest_form() const {
  auto& made = std::get<Coefficients<T>>(coefficients_);
  const bool has_rows = [&] {
    const std::scoped_lock lock(made.mutex);
    return made.forms[static_cast<std::size_t>(NetLayout::rows)].has_value();
  }();
  return form<T>(has_rows ? NetLayout::rows : NetLayout::none);
}

template <class T>
std::span<const FixupSite> SurfaceData::fixup_sites(FieldSet fields) const {
  auto& made = std::get<Coefficients<T>>(coefficients_);
  const std::vector<FixupSite>& rims =
      once(made.mutex, made.rims, [this] { return rims_of_holes(cheapest_form<T>()); });
  if ((fields & kNormalFields) == 0 || info().dimension != 3) {
    return rims;
  }
  return once(made.mutex, made.rims_and_poles, [&] {
    std::vector<FixupSite> both;
    std::ranges::set_union(rims, collapsed_edges(form<T>()), std::back_inserter(both));
    return both;
  });
}

const TrimTable* SurfaceData::trim_table() const {
  if (trim() == nullptr) {
    return nullptr;
  }
  return &once(trim_mutex_, trim_table_, [this] {
    const auto axis = [](Interval ends) { return TrimAxis{ends.from, 1 / (ends.to - ends.from)}; };
    return TrimTable(trim()->polygons(kTrimTolerance), axis(extent(Axis::x)), axis(extent(Axis::y)));
  });
}

template const Form<float>& SurfaceData::form(NetLayout) const;
template const Form<double>& SurfaceData::form(NetLayout) const;
template const Form<float>& SurfaceData::cheapest_form() const;
template const Form<double>& SurfaceData::cheapest_form() const;
template std::span<const FixupSite> SurfaceData::fixup_sites<float>(FieldSet) const;
template std::span<const FixupSite> SurfaceData::fixup_sites<double>(FieldSet) const;

}  // namespace taut::engine
