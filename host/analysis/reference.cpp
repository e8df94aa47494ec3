#include "analysis/reference.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/words.hpp"
#include "core/forms/span_coord.hpp"
#include "engine/surface_data.hpp"

namespace taut::analysis {
namespace {

const Array* numbers_of(const Scene& scene, std::string_view key) {
  const Value* value = scene.find(key);
  return value != nullptr ? value->numbers() : nullptr;
}

/// As [rows][columns][dimension].
Array values_for(const Scene& scene, const Surface& surface, std::string_view name) {
  const Array* given = numbers_of(scene, "values");
  if (given == nullptr) {
    throw Error(fmt::format("{} has no grid of \"values\"", name));
  }
  Array values = surface.is_curve() ? given->repeated(0, 1) : *given;
  values = values.rank() == 2 ? values.repeated(2, 1) : values;
  if (values.rank() != 3 || values.shape()[2] != surface.dimension() || values.size() == 0) {
    throw Error(
        fmt::format("{} is {}, but the {} has {} at each node", name, shape_text(given->shape()),
                    surface.is_curve() ? "curve" : "surface",
                    surface.dimension() == 1 ? "a height" : fmt::format("{} numbers", surface.dimension())));
  }
  return values;
}

/// The k for which the surface's own values are every kth of `all`, or 0.
std::size_t thinning(const Array& all, const Surface& surface) {
  if (!surface.scene().contains("values")) {
    return 0;
  }
  const Array own = values_for(surface.scene(), surface, "the input");
  const auto fits = [&](std::size_t k) {
    bool same = (all.shape()[0] - 1) / k + 1 >= own.shape()[0];
    for (std::size_t j = 0; same && j < own.shape()[0]; ++j) {
      for (std::size_t i = 0; same && i < own.shape()[1]; ++i) {
        same = !(std::abs(own(j, i, 0) - all(k * j, k * i, 0)) > 1e-6 * std::abs(own(j, i, 0)));
      }
    }
    return same;
  };
  for (std::size_t k = (all.shape()[1] - 1) / (own.shape()[1] - 1); k > 0; --k) {
    if (fits(k)) {
      return k;
    }
  }
  return 0;
}

/// `count` positions, of which every kth is a node. For k = 0 they are even from the first node to the last.
Positions between_nodes(const std::vector<double>& nodes, std::size_t count, std::size_t k) {
  if (k == 0 || nodes.size() == 1) {
    return Positions::even(count);
  }
  std::vector<double> positions(count);
  for (std::size_t i = 0; i < count; ++i) {
    const std::size_t span = std::min(i / k, nodes.size() - 2);
    positions[i] =
        std::lerp(nodes[span], nodes[span + 1], static_cast<double>(i - span * k) / static_cast<double>(k));
  }
  return Positions::listed(std::move(positions));
}

std::size_t count_inside(const Surface& surface, Axis axis, const Positions& positions) {
  const Interval domain = surface.domain(axis);
  const kernels::Knots knots({domain.from, domain.to});
  return std::ranges::count_if(surface.positions(axis, positions),
                               [&](double at) { return !kernels::Domain(knots.view()).excludes(at); });
}

}  // namespace

HeldOutGrid place_reference(const Scene& scene, const Surface& surface, const Run& run) {
  const auto note = [&run](const std::string& message) {
    if (run.notify) {
      run.notify(message);
    }
  };
  if (surface.count() != 1) {
    throw Error(
        fmt::format("a reference needs a single surface, and the scene has {}; pick one", surface.count()));
  }
  const auto transform = [](const Scene& of) {
    return numbers_of(of, "transform") != nullptr ? numbers_of(of, "transform")->to_vector()
                                                  : std::vector<double>();
  };
  const bool placed = scene.contains("x") || scene.contains("y");
  if (placed && transform(scene) != transform(surface.scene())) {
    throw Error(
        "the reference and the surface are not rotated alike; sample one onto the other's grid first");
  }
  const Array values = values_for(scene, surface, "the reference");
  const std::size_t k = placed ? 0 : thinning(values, surface);
  const auto positions = [&](Axis axis, std::string_view key, std::size_t count) {
    const Array* listed = numbers_of(scene, key);
    if (listed != nullptr && (listed->rank() != 1 || listed->size() != count)) {
      throw Error(fmt::format("the reference's \"{}\" is {}, but it has {} nodes that way", key,
                              shape_text(listed->shape()), count));
    }
    return listed != nullptr ? Positions::listed(listed->to_vector())
                             : between_nodes(surface.nodes(axis), count, k);
  };
  const Grid grid{positions(Axis::x, "x", values.shape()[1]), positions(Axis::y, "y", values.shape()[0])};
  if (!placed && k != 1) {
    note(k > 1 ? fmt::format("the reference has no axes; the input is one node in {} of it", k)
               : "the reference has no axes, so it is spread evenly from the input's first node to its last");
  }

  const std::size_t all = grid.x.size() * grid.y.size();
  const std::size_t inside = count_inside(surface, Axis::x, grid.x) *
                             (surface.is_curve() ? 1 : count_inside(surface, Axis::y, grid.y));
  if (inside == 0) {
    throw Error("no node of the reference lies in the surface's domain");
  }
  if (inside < all && run.outside != Outside::clamp) {
    note(fmt::format("{} of the reference's {} nodes lie outside the domain, and are left out", all - inside,
                     all));
  }
  return {grid, values};
}

}  // namespace taut::analysis
