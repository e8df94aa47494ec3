#include "taut/lattice.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "taut/georeference.hpp"

namespace taut {
namespace {

/// A single value serves both axes.
template <class T>
T along(const std::vector<T>& values, Axis axis) {
  return axis == Axis::x ? values.front() : values.back();
}

std::size_t samples_over(double intervals) {
  if (!(intervals < 0x1p53)) {
    throw Error(fmt::format("{:.3g} samples along an axis are too many", intervals));
  }
  return static_cast<std::size_t>(intervals) + 1;
}

/// What a rotated surface has of the least rectangle, in its own axes, that covers a box on the map.
Interval turned_window(const Surface& surface, Interval east, Interval north, Axis axis) {
  const Georeference place(surface);
  const auto own = [&](double x, double y) {
    return axis == Axis::x ? place.from_map({x, y}).x : place.from_map({x, y}).y;
  };
  const auto [low, high] = std::minmax({own(east.from, north.from), own(east.from, north.to),
                                        own(east.to, north.from), own(east.to, north.to)});
  const Interval domain = surface.domain(axis);
  if (high < domain.from || low > domain.to) {
    throw Error("the window lies outside the raster; it takes the map's coordinates");
  }
  return {std::max(low, domain.from), std::min(high, domain.to)};
}

/// In the surface's orientation.
Interval ends_of(const Lattice& lattice, const Surface& surface, Axis axis) {
  const Interval extent = surface.extent(axis);
  if (lattice.window.empty()) {
    return extent;
  }
  const Interval window = Georeference(surface).is_rotated()
                              ? turned_window(surface, lattice.window.front(), lattice.window.back(), axis)
                              : along(lattice.window, axis);
  return (extent.from <= extent.to) == (window.from <= window.to) ? window : Interval{window.to, window.from};
}

/// The most of any surface, or a window's share of them, and at least one.
double cells_under(const Lattice& lattice, const Surface& surface, Axis axis) {
  std::size_t nodes = 0;
  for (std::size_t k = 0; k < surface.count(); ++k) {
    nodes = std::max(nodes, surface[k].nodes(axis).size());
  }
  const auto length = [](Interval interval) { return interval.to - interval.from; };
  const double share = length(ends_of(lattice, surface, axis)) / length(surface.extent(axis));
  return std::max(static_cast<double>(nodes - 1) * share, 1.0);
}

double positive(double number, std::string_view name) {
  if (!(number > 0)) {
    throw Error(fmt::format("the {} must be above 0, and is {}", name, number));
  }
  return number;
}

Positions positions_of(const Lattice& lattice, const Surface& surface, Axis axis) {
  const auto [from, to] = ends_of(lattice, surface, axis);
  if (lattice.size.empty() && !lattice.step.empty()) {
    const double step = positive(along(lattice.step, axis), "step");
    const double length = std::abs(to - from);
    // A step that divides the length, but for the rounding of either, reaches the far end exactly.
    const double slack = 1e-9 * length + 1e-15 * std::max(std::abs(from), std::abs(to));
    const double steps = std::floor((length + std::min(slack, step / 2)) / step);
    const double last = length - steps * step <= slack ? to : from + std::copysign(steps * step, to - from);
    return Positions::even(samples_over(steps), {from, last});
  }
  const double wanted = cells_under(lattice, surface, axis) * positive(lattice.scale, "scale");
  const double intervals = from == to ? 0 : std::max(std::round(wanted), 1.0);
  const std::size_t count = lattice.size.empty() ? samples_over(intervals) : along(lattice.size, axis);
  return lattice.window.empty() ? Positions::even(count) : Positions::even(count, {from, to});
}

}  // namespace

void Lattice::check(const Surface& surface) const {
  if (!step.empty() && !surface.has_one_domain()) {
    throw Error("a step needs one domain, and these surfaces have several; pick one with --surface I");
  }
}

Grid Lattice::on(const Surface& surface) const {
  return {positions_of(*this, surface, Axis::x),
          surface.is_curve() ? Positions::even(1) : positions_of(*this, surface, Axis::y)};
}

// A whole scale puts some samples on the nodes, where the extremes of most data are; but one below 4 would
// leave too few between them, where the overshoot is.
double Lattice::scale_to_measure(const Surface& surface) const {
  const double cells = static_cast<double>(surface.count()) * cells_under(*this, surface, Axis::x) *
                       (surface.is_curve() ? 1 : cells_under(*this, surface, Axis::y));
  const double exact = std::pow(1e6 / cells, surface.is_curve() ? 1 : 0.5);
  return exact >= 4 ? std::round(exact) : exact;
}

}  // namespace taut
