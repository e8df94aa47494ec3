// NURBS surfaces and curves. The net is the control points, times their weights if those differ.
#include <fmt/format.h>
#include <oneapi/tbb/blocked_range.h>
#include <oneapi/tbb/parallel_for.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "base/words.hpp"
#include "scene/scan.hpp"
#include "schemes/grid/rows.hpp"
#include "schemes/parameters.hpp"
#include "schemes/registry.hpp"
#include "schemes/splines/knot_vector.hpp"
#include "schemes/splines/trim.hpp"
#include "taut/nurbs.hpp"

namespace taut::scheme {
namespace {

using namespace kernels;

struct Nurbs {
  Array points;   ///< [ny][nx][dimension]
  Array weights;  ///< [ny][nx]
  KnotVector x;
  KnotVector y;
  Bounds bounds;

  [[nodiscard]] int dimension() const { return static_cast<int>(points.shape()[2]); }

  /// Calls `take(j, c, weights, numbers)` with each row of each channel, from many threads at once. The
  /// weight channel, which follows the coordinates, is all ones.
  template <class Take>
  void for_each_row(int channels, Take take) const {
    const std::size_t columns = weights.shape()[1];
    const tbb::blocked_range<std::size_t> all(0, weights.shape()[0], rows_per_task(columns));
    tbb::parallel_for(all, [&](const tbb::blocked_range<std::size_t>& rows) {
      std::vector<double> its_weights(columns);
      std::vector<double> numbers(columns);
      for (std::size_t j = rows.begin(); j < rows.end(); ++j) {
        load_row(weights, j, 0, 1.0, its_weights.data());
        for (int c = 0; c < channels; ++c) {
          if (c < dimension()) {
            load_row(points, j, c, 1.0, numbers.data());
          } else {
            std::ranges::fill(numbers, c == value_channels(dimension()) ? 1 : 0);
          }
          take(j, c, its_weights, numbers);
        }
      }
    });
  }

  /// The weighted mean of the points, since a point of little weight may lie very far from the surface.
  [[nodiscard]] std::array<double, 3> centre() const {
    const int channels = value_channels(dimension());
    std::vector<std::array<double, 4>> rows(weights.shape()[0]);
    for_each_row(channels + 1, [&](std::size_t j, int c, const auto& its_weights, const auto& numbers) {
      rows[j][c] = std::transform_reduce(numbers.begin(), numbers.end(), its_weights.begin(), 0.0);
    });
    const auto total = [&](int c) {
      return std::accumulate(rows.begin(), rows.end(), 0.0,
                             [c](double sum, const auto& row) { return sum + row[c]; });
    };
    std::array<double, 3> centre{};
    for (int c = 0; c < channels; ++c) {
      centre[c] = total(c) / total(channels);
    }
    return centre;
  }

  template <class T>
  Form<T> operator()(T /*precision*/) const {
    const auto [min_weight, max_weight] = extremes(weights);
    const bool rational = min_weight != max_weight;
    const int channels = value_channels(dimension());
    Form<T> form{.x = x.breaks.knots(),
                 .y = y.breaks.knots(),
                 .dimension = dimension(),
                 .base = Layer<T>(x.basis(), y.basis(), channels + (rational ? 1 : 0))};
    if (rational) {
      std::ranges::copy(centre(), form.origin);
    }
    const double scale = std::exp2(-std::round(std::log2(max_weight)));
    for_each_row(form.base.channels(), [&](std::size_t j, int c, const auto& its_weights,
                                           const auto& numbers) {
      const double origin = c < channels ? form.origin[c] : 0;
      std::ranges::transform(numbers, its_weights, form.base.row(c, j), [=](double number, double weight) {
        return static_cast<T>(rational ? (number - origin) * weight * scale : number);
      });
    });
    return form;
  }
};

Model build_nurbs(const Keys& keys) {
  Array points = keys.required("points");
  const Array::Shape shape = points.shape();
  const bool two_degrees = keys.has("degree") && keys.required("degree").size() == 2;
  const bool curve = shape.size() < 3 && !keys.has("knots_y") && !two_degrees;
  const std::size_t axes = curve ? 1 : 2;
  const bool vectors = shape.size() == axes + 1 && (shape.back() == 3 || (curve && shape.back() == 2));
  if ((shape.size() != axes && !vectors) || points.size() == 0) {
    throw Error(fmt::format("\"points\" is {}, but must be {}", shape_text(shape),
                            keys.scheme().find("points")->shape));
  }
  require_finite(points, "points");
  Array weights = read_weights(keys, "weights", {shape.begin(), shape.begin() + axes});
  points = curve ? points.repeated(0, 1) : points;
  points = vectors ? points : points.repeated(2, 1);
  const Nurbs nurbs{
      points,
      curve ? weights.repeated(0, 1) : weights,
      read_knots(keys, true, curve, static_cast<int>(points.shape()[1])),
      curve ? KnotVector{{}, 0, NodeAxis({0}, "y")}
            : read_knots(keys, false, curve, static_cast<int>(shape[0])),
      Bounds::of(points, "points"),
  };
  SurfaceInfo info{nurbs.x.breaks.listed(), nurbs.y.breaks.listed(), nurbs.dimension(), nurbs.bounds};
  info.least_continuity = std::min(nurbs.x.continuity(), nurbs.y.continuity());
  Model model(std::move(info), nurbs);
  if (keys.has("unit")) {
    metres_in(keys.word("unit"));  // Throws if the unit is unknown.
  }
  if (const std::span<const Scene> loops = keys.list("trim"); !loops.empty()) {
    if (curve) {
      throw Error(R"(a curve takes no "trim"; that belongs to surfaces)");
    }
    const auto ends = [](const std::vector<double>& at) { return Interval{at.front(), at.back()}; };
    model.trim = std::make_shared<const Trim>(loops, ends(model.info.x), ends(model.info.y));
  }
  return model;
}

std::string why_nurbs_is_not_local(std::string_view key, const Value& /*value*/) {
  return key == "scheme" ? "scheme nurbs is not local, as its knots are laid over the whole grid" : "";
}

}  // namespace

SchemeDefinition nurbs() {
  return {
      .description = {.name = "nurbs",
                      .help = "A NURBS surface or curve, with clamped, unclamped or repeated knots.",
                      .parameters =
                          {
                              data_key("points", "[ny][nx][3], or [n][2 or 3] for a curve",
                                       "The control points, not multiplied by their weights."),
                              weights_key("weights", "[ny][nx], or [n] for a curve",
                                          "Positive; 1 by default."),
                              {.name = "degree",
                               .kind = Parameter::Kind::integer,
                               .shape = "[px, py], or p for a curve",
                               .help = "By default, what the knots imply.",
                               .initial = 3,
                               .low = 1,
                               .high = kMaxDegree},
                              data_key("knots_x", "[nx+px+1]", "By default, even on [0, 1] and clamped."),
                              data_key("knots_y", "[ny+py+1]", "By default, even on [0, 1] and clamped."),
                              {.name = "trim",
                               .kind = Parameter::Kind::list,
                               .shape = R"(a list of {"polygon": [n][2]} or {"curves": [...]})",
                               .help = "Loops in (x, y). What an odd number of them surround is kept."},
                              {.name = "unit",
                               .kind = Parameter::Kind::text,
                               .help = "The unit of the points, for CAD: mm, cm, m, in, ft and others."},
                              {.name = "name", .kind = Parameter::Kind::text, .help = "What CAD calls it."},
                          }},
      .build = build_nurbs,
      .why_not_local = why_nurbs_is_not_local};
}

}  // namespace taut::scheme
