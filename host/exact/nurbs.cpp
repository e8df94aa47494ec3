#include "taut/nurbs.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/parallel.hpp"
#include "exact/bspline_surface.hpp"
#include "schemes/model.hpp"

namespace taut {
namespace {

using exact::BezierPatch;
using exact::BSplineSurface;
using exact::Polynomial;

constexpr double kDefaultTolerance = 1e-6;
constexpr std::size_t kMaxExportBytes = std::size_t{2} << 30U;

/// Scales a coordinate to a size of about 1, so that one absolute tolerance applies. The scale is a power of
/// two, and only data far from the origin are shifted, so that round numbers survive the round trip.
struct CoordinateScale {
  CoordinateScale(double low, double high, double spread) {
    const double magnitude = std::max(std::abs(low), std::abs(high));
    const double size = std::max(spread, magnitude / 64);
    centre = magnitude > 4 * spread ? low : 0;
    scale = size > 0 ? std::exp2(std::floor(std::log2(size))) : 1;
  }

  double centre;
  double scale;
};

/// Converts one surface's form to `nurbs` scenes.
class NurbsConverter {
 public:
  NurbsConverter(const scheme::SurfaceInfo& info, kernels::Form<double> form)
      : form_(std::move(form)), curve_(info.is_curve()), breaks_{info.x, info.y} {
    std::ranges::for_each(breaks_, std::ranges::sort);
    for (int axis = 0; form_.dimension == 1 && axis < (curve_ ? 1 : 2); ++axis) {
      const std::vector<double>& at = breaks_[axis];
      scales_.emplace_back(at.front(), at.back(), at.back() - at.front());
    }
    for (int c = 0; c < form_.dimension; ++c) {
      scales_.emplace_back(info.bounds.low[c], info.bounds.high[c], info.bounds.spread());
    }
    if (curve_) {
      breaks_[1] = {0, 1};
    }
  }

  [[nodiscard]] std::vector<Scene> scenes(const Notify& notify) const {
    const std::vector<BezierPatch> patches = all_patches();
    if (!form_.holes) {
      if (const std::optional<BSplineSurface> whole = exact::join(patches, breaks_[0], breaks_[1])) {
        return {scene_of(*whole)};
      }
    }
    std::vector<Scene> scenes;
    for (std::size_t k = 0; k < patches.size(); ++k) {
      const auto ends = [&](int axis, std::size_t span) { return std::span(breaks_[axis]).subspan(span, 2); };
      if (patches[k].empty()) {
        continue;
      }
      if (const auto one = exact::join({&patches[k], 1}, ends(0, k % spans(0)), ends(1, k / spans(0)))) {
        scenes.push_back(scene_of(*one));
      }
    }
    if (scenes.empty()) {
      throw Error("there is nothing to export: every cell has a missing corner");
    }
    if (notify) {
      notify(fmt::format("{}, so {} {} go one by one",
                         form_.holes ? "the data have holes" : "neighbours cannot share their weights",
                         scenes.size(), curve_ ? "pieces" : "patches"));
    }
    return scenes;
  }

 private:
  [[nodiscard]] std::size_t spans(int axis) const { return breaks_[axis].size() - 1; }

  /// The patch in scaled coordinates, with heights lifted to points (x, y, z). Empty in a hole.
  [[nodiscard]] BezierPatch patch(std::size_t column, std::size_t row) const {
    BezierPatch patch = exact::patch_of(form_, static_cast<int>(column), static_cast<int>(row));
    const auto is_finite = [](double number) { return std::isfinite(number); };
    if (!std::ranges::all_of(patch[0].coefficients(), is_finite)) {
      return {};
    }
    const Polynomial weight = patch.back();
    const int lifted = static_cast<int>(scales_.size()) - form_.dimension;
    for (int c = 0; c < form_.dimension; ++c) {
      patch[c] = 1 / scales_[lifted + c].scale * (patch[c] - scales_[lifted + c].centre * weight);
    }
    for (int axis = lifted - 1; axis >= 0; --axis) {
      const auto end = [&](std::size_t k) {
        return (breaks_[axis][(axis == 0 ? column : row) + k] - scales_[axis].centre) / scales_[axis].scale;
      };
      const Polynomial line = Polynomial::line(end(0), end(1));
      patch.insert(patch.begin(), (axis == 0 ? line : line.transposed()) * weight);
    }
    exact::lower_degrees(patch);
    return patch;
  }

  [[nodiscard]] std::vector<BezierPatch> all_patches() const {
    const std::size_t count = spans(0) * spans(1);
    const std::size_t numbers = 4 * exact::patch_of(form_, 0, 0)[0].coefficients().size();
    if (count * numbers * sizeof(double) > kMaxExportBytes) {
      throw Error(fmt::format("{} patches are too many to export: they need over {} GiB; use a smaller grid",
                              count, kMaxExportBytes >> 30U));
    }
    std::vector<BezierPatch> patches(count);
    parallel_for(static_cast<int>(count),
                 [&](std::size_t k) { patches[k] = patch(k % spans(0), k / spans(0)); });
    // A full ellipse is a quartic only with points at infinity. One degree more keeps it one segment.
    if (curve_ && count == 1 && !form_.holes &&
        std::abs(std::ranges::min(patches[0].back().coefficients())) < 1e-9 * patches[0].back()(0)) {
      std::ranges::for_each(patches[0], [](Polynomial& f) { f = f.elevated(f.columns() + 1); });
    }
    return patches;
  }

  [[nodiscard]] Scene scene_of(const BSplineSurface& spline) const {
    if (const int degree = std::ranges::max(spline.degrees); degree >= kernels::kMaxOrder) {
      throw Error(fmt::format("the exact NURBS has degree {}, and the limit is {}; lower \"continuity\"",
                              degree, kernels::kMaxOrder - 1));
    }
    const std::size_t dimension = scales_.size();
    std::vector<double> points;
    std::vector<double> weights;
    for (const std::vector<double>& row : spline.rows) {
      for (std::size_t k = 0; k < row.size(); k += spline.channels) {
        weights.push_back(row[k + dimension]);
        for (std::size_t c = 0; c < dimension; ++c) {
          points.push_back(scales_[c].centre + scales_[c].scale * (row[k + c] / weights.back()));
        }
      }
    }
    Array::Shape shape{spline.rows.size(), spline.columns()};
    Scene scene{{"scheme", "nurbs"}, {"degree", spline.degrees[0]}, {"knots_x", spline.knots[0]}};
    if (curve_) {
      shape.erase(shape.begin());
    } else {
      scene.set("degree", std::vector<double>(spline.degrees.begin(), spline.degrees.end()));
      scene.set("knots_y", spline.knots[1]);
    }
    Array::Shape shape_of_points = shape;
    shape_of_points.push_back(dimension);
    scene.set("points", Array(std::move(points), shape_of_points));
    if (std::ranges::all_of(weights, [](double w) { return std::abs(w - 1) <= exact::kRounding; })) {
      std::ranges::fill(weights, 1);
    }
    return scene.set("weights", Array(std::move(weights), shape));
  }

  kernels::Form<double> form_;
  bool curve_;
  std::array<std::vector<double>, 2> breaks_;
  std::vector<CoordinateScale> scales_;  ///< For each coordinate of the result.
};

kernels::Form<double> form_of(const scheme::Model& model, const NurbsOptions& options) {
  if (!model.fit) {
    return model.f64(kernels::NetLayout::rows);
  }
  const double tolerance = options.tolerance.value_or(kDefaultTolerance * model.info.bounds.spread());
  if (options.notify) {
    options.notify(fmt::format(
        "the trigonometric base has no exact NURBS form, so it is fitted within a tolerance of {:g}",
        tolerance));
  }
  return model.fit(tolerance);
}

constexpr std::array kCadKeys{"name", "unit", "trim"};

/// Whether a valid `nurbs` scene is already as CAD takes it: every key explicit, the knots clamped, and no
/// inner knot repeated enough to allow a jump.
bool is_explicit(const Scene& nurbs, std::size_t axes) {
  const auto has = [&](const char* key, std::size_t rank) {
    return nurbs.contains(key) && nurbs.find(key)->numbers()->rank() == rank;
  };
  const auto is_clamped = [&](const char* key, int axis) {
    const std::vector<double> knots = nurbs.find(key)->numbers()->to_vector();
    const auto degree = static_cast<std::size_t>(nurbs.find("degree")->numbers()->to_vector()[axis]);
    const std::size_t last = knots.size() - 1 - degree;
    for (std::size_t k = 1; k < last; ++k) {
      if (knots[k] == knots[k + degree]) {
        return false;
      }
    }
    return knots.front() == knots[degree] && knots[last] == knots.back();
  };
  return has("points", axes + 1) && has("degree", axes - 1) && has("knots_x", 1) &&
         is_clamped("knots_x", 0) && (axes == 1 || (has("knots_y", 1) && is_clamped("knots_y", 1))) &&
         (!nurbs.contains("weights") || has("weights", axes));
}

/// The same loops, with each curve in that explicit form.
std::vector<Scene> explicit_loops(std::vector<Scene> loops) {
  for (Scene& loop : loops) {
    if (!loop.contains("curves")) {
      continue;
    }
    std::vector<Scene> curves;
    for (Scene curve : *loop.find("curves")->scenes()) {
      std::vector<Scene> pieces{curve};
      if (!is_explicit(curve, 1)) {
        const scheme::Model model = scheme::build_model(curve.set("scheme", "nurbs"));
        pieces = NurbsConverter(model.info, model.f64(kernels::NetLayout::rows)).scenes({});
      }
      for (Scene& piece : pieces) {
        piece.erase("scheme");
        curves.push_back(std::move(piece));
      }
    }
    loop.set("curves", std::move(curves));
  }
  return loops;
}

std::vector<Scene> nurbs_of(const Scene& part, const NurbsOptions& options) {
  const scheme::Model model = scheme::build_model(part);
  const bool from_cad = scheme::name_in(part) == "nurbs" &&
                        std::ranges::any_of(kCadKeys, [&](const char* key) { return part.contains(key); });
  std::vector<Scene> pieces{part};
  if (!from_cad || !is_explicit(part, model.info.is_curve() ? 1 : 2)) {
    pieces = NurbsConverter(model.info, form_of(model, options)).scenes(options.notify);
  }
  for (Scene& piece : pieces) {
    for (const char* key : kCadKeys) {
      if (const Value* value = part.find(key); value != nullptr && from_cad) {
        piece.set(key, value->scenes() != nullptr ? explicit_loops(*value->scenes()) : *value);
      }
    }
  }
  return pieces;
}

}  // namespace

Scene to_nurbs(const Scene& scene, const NurbsOptions& options) {
  if (options.tolerance && !(*options.tolerance > 0)) {
    throw Error(fmt::format("the tolerance is {}; it must be positive", *options.tolerance));
  }
  const std::vector<Scene> parts = scheme::split(scene);
  std::vector<Scene> surfaces;
  for (std::size_t k = 0; k < parts.size(); ++k) {
    try {
      std::ranges::move(nurbs_of(parts[k], options), std::back_inserter(surfaces));
    } catch (const Error& error) {
      throw parts.size() == 1 ? error : Error(fmt::format("surface {}: {}", k, error.what()));
    }
  }
  return {{"surfaces", std::move(surfaces)}};
}

}  // namespace taut
