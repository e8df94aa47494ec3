#include "state/survey.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <glm/common.hpp>
#include <glm/geometric.hpp>
#include <limits>
#include <utility>

#include "taut/georeference.hpp"

namespace taut::viewer {
namespace {

constexpr std::size_t kSurveySide = 160;

double largest(glm::dvec3 vector) { return std::max({vector.x, vector.y, vector.z}); }

}  // namespace

Lattice::Lattice(const Model& model, std::size_t part_index, std::vector<double> u_steps,
                 std::vector<double> v_steps)
    : part(part_index),
      us(std::move(u_steps)),
      vs(std::move(v_steps)),
      points(model.parts()[part].points(us, vs)) {}

Survey survey(const Model& model) {
  const glm::ivec2 size = model.share_of(kSurveySide);
  Survey lattices;
  for (std::size_t part = 0; part < model.parts().size(); ++part) {
    const glm::ivec2 last = model.parts()[part].last_node();
    lattices.emplace_back(model, part, steps_over(last.x, size.x), steps_over(last.y, size.y));
  }
  return lattices;
}

Stage Stage::around(const Model& model, const Survey& lattices) {
  glm::dvec3 low(std::numeric_limits<double>::infinity());
  glm::dvec3 high = -low;
  for (const Lattice& lattice : lattices) {
    for (const glm::dvec3 point : lattice.points) {
      if (is_finite(point)) {
        low = glm::min(low, point);
        high = glm::max(high, point);
      }
    }
  }
  Stage stage;
  if (!is_finite(low)) {
    return stage;
  }
  stage.origin = low / 2.0 + high / 2.0;
  stage.half = high / 2.0 - low / 2.0;
  if (const Georeference place(model.surface()); !place.is_plain() || !place.crs().empty()) {
    const glm::dmat2 steps = model.ground_steps();
    stage.scale = {glm::length(steps[0]), glm::length(steps[1]), 1};
  } else if (model.has_heights() && !model.is_curve()) {
    // Cells far from square mean that x and y are different quantities, as in a lookup table.
    const Part& first = model.parts().front();
    const auto cell = [&](Axis axis, int spans) {
      return (first.surface().domain(axis).to - first.surface().domain(axis).from) / spans;
    };
    const double aspect = cell(Axis::x, first.last_node().x) / cell(Axis::y, first.last_node().y);
    stage.scale.y = stage.widening = aspect > 4 || aspect < 0.25 ? aspect : 1;
  }
  const double radius = largest(stage.half * stage.scale * glm::dvec3(1, 1, model.has_heights() ? 0 : 1));
  stage.scale /= radius > 0 ? radius : 1;

  const double relief = stage.half.z * stage.scale.z;
  const bool flat = stage.half.z <= 1e-12 * std::abs(stage.origin.z);
  if (model.has_heights() && !flat && (relief < 0.1 || relief > 0.6)) {
    stage.exaggeration = round_step((model.is_curve() ? 0.25 : 0.17) / relief);
  }
  return stage;
}

bool Stage::is_remote(const Model& model) const {
  // The x and y of a height field never pass through f32 samples.
  const glm::dvec3 offset = glm::abs(origin * stretch());
  return (model.has_heights() ? offset.z : largest(offset)) > 32;
}

double round_step(double least) {
  const double power = std::pow(10.0, std::floor(std::log10(least)));
  for (const double factor : {1, 2, 5}) {
    if (factor * power >= least) {
      return factor * power;
    }
  }
  return 10 * power;
}

std::vector<double> ticks(Interval range, int most) {
  const double step = round_step((range.to - range.from) / most);
  std::vector<double> values;
  if (!(step > 0) || !std::isfinite(step)) {
    return values;
  }
  constexpr double kSlack = 1e-6;
  const double first = std::ceil(range.from / step - kSlack);
  for (int k = 0; k <= most && (first + k) * step <= range.to + kSlack * step; ++k) {
    values.push_back((first + k) * step);
  }
  return values;
}

std::string tick_label(double value, double step) {
  if (value == 0) {
    return "0";
  }
  if (step < 1e-4 || step >= 1e6) {
    const double digits = std::floor(std::log10(std::abs(value))) - std::floor(std::log10(step)) + 1;
    return fmt::format("{:.{}g}", value, static_cast<int>(std::clamp(digits, 1.0, 15.0)));
  }
  return fmt::format("{:.{}f}", value, std::max(0, static_cast<int>(std::ceil(-std::log10(step) - 1e-6))));
}

}  // namespace taut::viewer
