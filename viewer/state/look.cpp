#include "state/look.hpp"

#include <algorithm>
#include <array>
#include <glm/common.hpp>
#include <glm/trigonometric.hpp>

namespace taut::viewer {
namespace {

// Each rises steadily in lightness, toward its end or its middle, so that order survives in grey.
constexpr std::array<std::uint32_t, 8> kLagoon = {0x283680, 0x215a9f, 0x1783a6, 0x25ab9f,
                                                  0x74c88b, 0xcadb81, 0xfbe29c, 0xfff6e3};
constexpr std::array<std::uint32_t, 7> kEmber = {0x2f2a66, 0x64308c, 0xa43a89, 0xdc5568,
                                                 0xf68a4e, 0xfcc561, 0xfdf3b4};
constexpr std::array<std::uint32_t, 7> kSigns = {0x1f4aa8, 0x3f86d6, 0x9cc6ea, 0xeeece6,
                                                 0xf8b98a, 0xe8683f, 0xb01c2e};

constexpr std::array<ColouringInfo, 8> kAllColourings = {{
    {Colouring::height, "height", "Height", kLagoon},
    {Colouring::slope, "slope", "Slope, degrees", kEmber},
    {Colouring::gaussian, "gaussian", "Gaussian curvature", kSigns, Field::gaussian, true},
    {Colouring::mean, "mean", "Mean curvature", kSigns, Field::mean, true},
    {Colouring::curvature, "curvature", "Curvature", kSigns, Field::curvature, true},
    {Colouring::overshoot, "overshoot", "Overshoot", kSigns, std::nullopt, true},
    {Colouring::zebra, "zebra", "Zebra stripes"},
    {Colouring::plain, "plain", "Plain"},
}};

glm::vec3 unpacked(std::uint32_t colour) {
  return glm::vec3(colour >> 16U, (colour >> 8U) & 255U, colour & 255U) / 255.0F;
}

}  // namespace

std::span<const ColouringInfo> colourings() { return kAllColourings; }

const ColouringInfo& info(Colouring colouring) {
  return kAllColourings.at(static_cast<std::size_t>(colouring));
}

bool applies(Colouring colouring, const Model& model) {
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

glm::vec3 palette_colour(std::span<const std::uint32_t> palette, double share) {
  const double at = (share > 0 ? std::min(share, 1.0) : 0) * static_cast<double>(palette.size() - 1);
  const std::size_t stop = std::min(static_cast<std::size_t>(at), palette.size() - 2);
  return glm::mix(unpacked(palette[stop]), unpacked(palette[stop + 1]), at - static_cast<double>(stop));
}

std::vector<double> quantity(Colouring colouring, const Part& part, Steps us, Steps vs) {
  if (const std::optional<Field> field = info(colouring).field) {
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

Interval automatic_range(Colouring colouring, const Model& model, const Survey& lattices) {
  std::vector<double> values;
  for (const Lattice& lattice : lattices) {
    const Part& part = model.parts()[lattice.part];
    std::vector<double> us = lattice.us;
    if (colouring == Colouring::overshoot) {
      // The survey of a large grid has only nodes, where no surface overshoots.
      std::ranges::transform(us, us.begin(),
                             [&](double u) { return std::min<double>(u + 0.37, part.last_node().x); });
    }
    std::ranges::copy_if(quantity(colouring, part, us, lattice.vs), std::back_inserter(values),
                         [](double value) { return std::isfinite(value); });
  }
  if (values.empty()) {
    return {0, 1};
  }
  if (!info(colouring).centred) {
    const auto [low, high] = std::ranges::minmax(values);
    return high - low > 1e-12 * std::abs(high) ? Interval{low, high} : Interval{low - 1, high + 1};
  }
  std::ranges::transform(values, values.begin(), [](double value) { return std::abs(value); });
  const double share = colouring == Colouring::overshoot ? 1 : 0.88;
  const auto kept =
      values.begin() + static_cast<std::ptrdiff_t>(share * static_cast<double>(values.size() - 1));
  std::nth_element(values.begin(), kept, values.end());

  // A floor keeps rounding from being blown up into a pattern, on a plane or where nothing overshoots.
  const glm::dvec3 half = Stage::around(model, lattices).half;
  const double size = std::max({half.x, half.y, half.z});
  const double least = colouring == Colouring::overshoot  ? 1e-2 * half.z
                       : colouring == Colouring::gaussian ? 1e-6 / (size * size)
                                                          : 1e-3 / size;
  const double reach = std::max(*kept, least > 0 && std::isfinite(least) ? least : 1);
  return {-reach, reach};
}

}  // namespace taut::viewer
