// The C² curve of Casciola and Romani, "A Piecewise Rational Quintic Hermite Interpolant for use in CAGD",
// §2 and §4.
#include <fmt/format.h>

#include <algorithm>
#include <iterator>

#include "schemes/registry.hpp"
#include "schemes/splines/curve_form.hpp"
#include "schemes/splines/rational_quintic.hpp"

namespace taut::scheme {
namespace {

using namespace kernels;

/// Sets the weights at the interval ends that an entry of `local` names. Indices are in the scene's order.
void set_ends(const LocalTension& local, const NodeAxis& axis, std::vector<QuinticWeights>& weights) {
  const auto set = [&](int span, double tension, int first_weight) {
    if (axis.closed() || (span >= 0 && span < axis.spans())) {
      const QuinticWeights mu = weights_of_tensions(tension, tension);
      std::copy_n(&mu[first_weight], 2, &weights[(span + axis.spans()) % axis.spans()][first_weight]);
    }
  };
  const bool point = local.place == "point";
  local.check_index({static_cast<std::size_t>(point ? axis.nodes() : axis.spans())});
  if (local.tension_x != local.tension_y) {
    throw Error(fmt::format("{}: on a curve, \"tension\" takes a single number", local.name));
  }
  const int i = static_cast<int>(local.index[0]);
  set(i, local.tension_x, 0);
  set(point ? i - 1 : i, local.tension_x, 2);
}

/// For each interval, in ascending order.
std::vector<QuinticWeights> read_interval_weights(const Keys& keys, const NodeAxis& axis) {
  const std::size_t spans = axis.spans();
  std::vector<QuinticWeights> weights(spans);
  if (keys.has("weights")) {
    for (const std::string_view key : {"tension_start", "tension_end"}) {
      if (keys.has(key)) {
        throw Error(fmt::format(R"("weights" and "{}" both set the weights; give one of them)", key));
      }
    }
    const Array mu = read_weights(keys, "weights", {spans, 4});
    for (std::size_t i = 0; i < spans; ++i) {
      weights[i] = {mu(i, 0), mu(i, 1), mu(i, 2), mu(i, 3)};
    }
  } else {
    const Array v = keys.numbers(keys.has("tension_start") ? "tension_start" : "tension", {spans});
    const Array w = keys.numbers(keys.has("tension_end") ? "tension_end" : "tension", {spans});
    for (std::size_t i = 0; i < spans; ++i) {
      weights[i] = weights_of_tensions(v(i), w(i));
    }
  }
  for (const LocalTension& local : keys.local_tensions()) {
    set_ends(local, axis, weights);
  }
  if (axis.descends()) {
    std::ranges::reverse(weights);
    std::ranges::for_each(weights, std::ranges::reverse);
  }
  return weights;
}

/// The cardinal functions φ of §4: the curves through data that are 0 but for one number.
Basis quintic_basis(const NodeAxis& axis, const std::vector<QuinticWeights>& weights) {
  Basis basis{.order = 6, .stride = 3, .degree = 5};
  basis.rational = std::ranges::count(weights, weights_of_tensions(1, 1)) < std::ssize(weights);
  for (int i = 0; i < axis.spans(); ++i) {
    const double h = axis.width(i);
    const QuinticCoefficients denominator = quintic_denominator(weights[i]);
    const auto add = [&](const QuinticCoefficients& f) {
      std::ranges::copy(f, std::back_inserter(basis.coefficients));
    };
    basis.first.push_back(3 * i);
    add({denominator[0], denominator[1], denominator[2], 0, 0, 0});
    for (const HermiteSegment& unit :
         {HermiteSegment{.slope = {h, 0}}, HermiteSegment{.second_derivative = {h * h, 0}},
          HermiteSegment{.rise = 1}, HermiteSegment{.slope = {0, h}},
          HermiteSegment{.second_derivative = {0, h * h}}}) {
      add(quintic_numerator(unit, denominator));
    }
    if (basis.rational) {
      add(denominator);
    }
  }
  return basis;
}

Model build_quintic_curve(const Keys& keys) {
  const GridData data(keys);
  return {data.info(2), [data, weights = read_interval_weights(keys, data.x)]<class T>(T) {
            return hermite_curve<T>(data, NodeGrid(data, 2), quintic_basis(data.x, weights));
          }};
}

}  // namespace

SchemeDefinition quintic_curve() {
  return {
      .description =
          {.name = "quintic-curve",
           .help = "A rational quintic curve, C2 at any tension, from sharp corners to loose bumps.",
           .curve = true,
           .parameters = curve_keys({
               quintic_tension_key("tension", "[n-1]",
                                   "1 gives quintics; more pulls them straight, and less lets them bulge."),
               quintic_tension_key("tension_start", "[n-1]", "The tension v at the start of each interval."),
               quintic_tension_key("tension_end", "[n-1]", "The tension w at the end of each interval."),
               weights_key("weights", "[n-1][4]", "Each interval's inner weights, in place of tensions."),
               local_key({"point", "interval"}, "Tensions for single places, applied in order."),
           })},
      .build = build_quintic_curve,
      .replaced_by_tension = {"weights"}};
}

}  // namespace taut::scheme
