#include "display/colouring.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <glm/trigonometric.hpp>
#include <iterator>

#include "display/world_transform.hpp"

namespace taut::viewer {
namespace {

constexpr std::array<ColouringInfo, 8> kAllColourings = {{
    {Colouring::height, "height", "Height", &render::ramps::kBlueGreenYellow},
    {Colouring::slope, "slope", "Slope, degrees", &render::ramps::kPurpleOrangeYellow},
    {Colouring::gaussian, "gaussian", "Gaussian curvature", &render::ramps::kBrightDiverging, Field::gaussian,
     true},
    {Colouring::mean, "mean", "Mean curvature", &render::ramps::kBrightDiverging, Field::mean, true},
    {Colouring::curvature, "curvature", "Curvature", &render::ramps::kBrightDiverging, Field::curvature,
     true},
    {Colouring::overshoot, "overshoot", "Overshoot", &render::ramps::kBrightDiverging, std::nullopt, true},
    {Colouring::zebra, "zebra", "Zebra stripes"},
    {Colouring::plain, "plain", "Plain"},
}};

}  // namespace

std::span<const ColouringInfo> colourings() { return kAllColourings; }

const ColouringInfo& colouring_info(Colouring colouring) {
  return kAllColourings.at(static_cast<std::size_t>(colouring));
}

bool applies(Colouring colouring, const SceneModel& model) {
  switch (colouring) {
    case Colouring::height:
    case Colouring::plain:
      return true;
    case Colouring::overshoot:
      return model.has_heights();
    case Colouring::curvature:
      return model.is_curve();
    default:
      return !model.is_curve();
  }
}

glm::vec3 ramp_colour(const render::ColourRamp& ramp, double fraction) {
  const render::Colour colour = ramp.at(fraction);
  return glm::vec3(colour.x, colour.y, colour.z) / 255.0F;
}

std::vector<double> colour_values(Colouring colouring, const ModelPart& part, IndexCoords us,
                                  IndexCoords vs) {
  if (const std::optional<Field> field = colouring_info(colouring).field) {
    return part.sample(us, vs, *field);
  }
  if (colouring == Colouring::overshoot) {
    return part.overshoot(us, vs);
  }
  const bool slope = colouring == Colouring::slope;
  const std::vector<double> vectors = part.sample(us, vs, slope ? Field::normal : Field::value);
  std::vector<double> values(us.size() * vs.size());
  const std::size_t components = vectors.size() / values.size();
  for (std::size_t k = 0; k < values.size(); ++k) {
    const double up = vectors[(k + 1) * components - 1];
    values[k] = slope ? glm::degrees(std::acos(std::min(std::abs(up), 1.0))) : up;
  }
  return values;
}

Interval automatic_range(Colouring colouring, const SceneModel& model, const ProxyMesh& proxy_mesh) {
  std::vector<double> values;
  for (const PointGrid& grid : proxy_mesh) {
    const ModelPart& part = model.parts()[grid.part];
    std::vector<double> us = grid.us;
    if (colouring == Colouring::overshoot) {
      // The proxy mesh of a large grid has only nodes, where no surface overshoots.
      std::ranges::transform(us, us.begin(),
                             [&](double u) { return std::min<double>(u + 0.37, part.last_node().x); });
    }
    std::ranges::copy_if(colour_values(colouring, part, us, grid.vs), std::back_inserter(values),
                         [](double value) { return std::isfinite(value); });
  }
  if (values.empty()) {
    return {0, 1};
  }
  if (!colouring_info(colouring).centred) {
    const auto [low, high] = std::ranges::minmax(values);
    return high - low > 1e-12 * std::abs(high) ? Interval{low, high} : Interval{low - 1, high + 1};
  }
  std::ranges::transform(values, values.begin(), [](double value) { return std::abs(value); });
  const double quantile = colouring == Colouring::overshoot ? 1 : 0.88;
  const auto kept =
      values.begin() + static_cast<std::ptrdiff_t>(quantile * static_cast<double>(values.size() - 1));
  std::nth_element(values.begin(), kept, values.end());

  // A least width keeps rounding error from showing as a pattern, on a plane or where nothing overshoots.
  const glm::dvec3 half = WorldTransform::fit(model, proxy_mesh).half_extent;
  const double size = max_component(half);
  const double least = colouring == Colouring::overshoot  ? 1e-2 * half.z
                       : colouring == Colouring::gaussian ? 1e-6 / (size * size)
                                                          : 1e-3 / size;
  const double reach = std::max(*kept, least > 0 && std::isfinite(least) ? least : 1);
  return {-reach, reach};
}

}  // namespace taut::viewer
