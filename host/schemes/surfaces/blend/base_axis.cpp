#include "schemes/surfaces/blend/base_axis.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <iterator>

#include "schemes/splines/blending.hpp"
#include "schemes/splines/bspline.hpp"
#include "taut/error.hpp"

namespace taut::scheme {
namespace {

using kernels::Basis;

constexpr int kMaxBezierNodes = 16;

/// a - sin a, by its series, since the difference cancels at small angles.
double angle_minus_sine(double a) {
  double sum = 0;
  double term = -a;
  for (int k = 2; k <= 32; k += 2) {
    term *= -a * a / (k * (k + 1));
    sum += term;
  }
  return sum;
}

/// The C-B-spline's last function is g(t) = (t - sin t) / (2a (1 - cos a)) on [0, a]. This gives derivative
/// `order` of g(a s), at s = 0 or 1.
double g_derivative(double a, int order, int s) {
  const auto versine = [](double t) { return 2 * std::pow(std::sin(t / 2), 2); };
  const double t = a * s;
  const std::array cycle{-std::sin(t), -std::cos(t), std::sin(t), std::cos(t)};
  const double above = order == 0 ? angle_minus_sine(t) : order == 1 ? versine(t) : cycle[order % 4];
  return std::pow(a, order) * above / (2 * a * versine(a));
}

/// Hermite's polynomial through n derivatives of g at each end misses it by at most max |g⁽²ⁿ⁾| / (4ⁿ (2n)!),
/// and the four functions hold eight copies of g between them.
Basis trigonometric_basis(int spans, double a, double error) {
  const auto worst = [a](int n) {
    return 8 * std::abs(g_derivative(a, 2 * n + 1, 0)) / a / (std::pow(4, n) * std::tgamma(2 * n + 1));
  };
  std::vector<double> start;
  std::vector<double> end;
  for (int n = 0; n < 3 || worst(n) > std::max(error, 1e-15); ++n) {
    start.push_back(g_derivative(a, n, 0));
    end.push_back(g_derivative(a, n, 1));
  }
  const Polynomial last = Polynomial::hermite(start, end);
  const Polynomial first = last.part(1, 0);
  return uniform_basis(spans, std::array{first, last - 2 * first + Polynomial::line(1, 0),
                                         first - 2 * last + Polynomial::line(0, 1), last});
}

}  // namespace

BaseAxis::BaseAxis(const NodeAxis& axis, std::string_view name, BaseType kind, double angle)
    : knots_(axis.knots().offsets()), closed_(axis.closed()), kind_(kind), angle_(angle) {
  if (kind == BaseType::bezier && axis.nodes() > kMaxBezierNodes) {
    throw Error(fmt::format("base bezier takes at most {} nodes an axis, and {} has {}; use base bspline",
                            kMaxBezierNodes, name, axis.nodes()));
  }
  if (kind == BaseType::bezier && closed_) {
    throw Error("base bezier cannot be closed; use base bspline");
  }
  const double mean = knots_.back() / spans();
  const double tolerance = 1e-6 * mean + 4 * axis.knots().view().tolerance;
  for (int i = 0; kind == BaseType::trigonometric && i < spans(); ++i) {
    if (const double width = axis.knots().width(axis.span(i)); std::abs(width - mean) > tolerance) {
      throw Error(
          fmt::format("base c-bspline needs even spacing, but \"{}\" steps by {:g} after position {}, and by "
                      "{:g} on average",
                      name, width, i, mean));
    }
  }
}

Basis BaseAxis::basis(double error) const {
  return kind_ == BaseType::bspline  ? bspline_basis(extended_knots(-3, spans() + 3), 3)
         : kind_ == BaseType::bezier ? bezier_basis()
                                     : trigonometric_basis(spans(), angle_, error);
}

int BaseAxis::node_of(int entry) const {
  if (kind_ == BaseType::bezier) {
    return entry;
  }
  return closed_ ? (entry - 1 + spans()) % spans() : std::clamp(entry - 1, 0, spans());
}

std::vector<BaseAxis::NodeWeight> BaseAxis::node_weights(int node) const {
  std::vector<NodeWeight> node_weights;
  if (kind_ == BaseType::bezier) {
    const double t = knots_[node] / knots_.back();
    for (int k = 0; k <= spans(); ++k) {
      node_weights.push_back({k, binomial(spans(), k) * std::pow(t, k) * std::pow(1 - t, spans() - k)});
    }
    return node_weights;
  }
  // The span that starts at the node, past the end if need be. Its last function is 0 there.
  const Basis span = kind_ == BaseType::bspline ? bspline_basis(extended_knots(node - 3, node + 4), 3)
                                                : trigonometric_basis(1, angle_, 1);
  for (int k = 0; k < 3; ++k) {
    node_weights.push_back({node_of(node + k), span.coefficients[k * (span.degree + 1)]});
  }
  return node_weights;
}

std::vector<double> BaseAxis::extended_knots(int first, int last) const {
  const int n = spans();
  std::vector<double> knots;
  for (int k = first; k <= last; ++k) {
    const int inside = closed_ ? (k % n + n) % n : std::clamp(k, 0, n);
    const double width = closed_ ? knots_[n] / n : k < 0 ? knots_[1] : knots_[n] - knots_[n - 1];
    knots.push_back(knots_[inside] + (k - inside) * width);
  }
  return knots;
}

/// The Bernstein polynomials of the whole axis, cut at the knots.
Basis BaseAxis::bezier_basis() const {
  Basis basis{.order = spans() + 1, .degree = spans(), .first = std::vector<int>(spans(), 0)};
  for (int i = 0; i < spans(); ++i) {
    for (int k = 0; k < basis.order; ++k) {
      Polynomial whole{std::vector<double>(basis.order)};
      whole(k) = binomial(basis.degree, k);
      const Polynomial part = whole.part(knots_[i] / knots_.back(), knots_[i + 1] / knots_.back());
      std::ranges::copy(part.coefficients(), std::back_inserter(basis.coefficients));
    }
  }
  return basis;
}

}  // namespace taut::scheme
