#include "schemes/derivative_jumps.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>
#include <vector>

#include "schemes/support.hpp"
#include "taut/nurbs.hpp"

namespace taut::test {
namespace {

/// Coefficient n is derivative n over n!.
using TaylorSeries = std::array<long double, kHighestOrder + 1>;

/// A parameter, approached from below or from above.
struct OneSided {
  double at;
  bool from_below;
};

/// The B-splines along one axis of a NURBS, at a parameter in its domain.
class KnotSpan {
 public:
  KnotSpan(const Scene& nurbs, int axis, OneSided where) : at_(where.at) {
    const Value* knots = nurbs.find(axis == 0 ? "knots_x" : "knots_y");
    if (knots == nullptr) {  // The y axis of a curve.
      return;
    }
    knots_ = knots->numbers()->to_vector();
    degree_ = static_cast<int>(numbers_in(nurbs, "degree").to_vector()[axis]);
    const auto end =
        where.from_below ? std::ranges::lower_bound(knots_, at_) : std::ranges::upper_bound(knots_, at_);
    inside_ = end != knots_.begin() && end != knots_.end();
    first_ = static_cast<int>(end - knots_.begin()) - 1 - degree_;
  }

  [[nodiscard]] bool inside() const { return inside_; }

  /// The series of the spline whose control value k is `control(k)`.
  [[nodiscard]] TaylorSeries de_boor(const std::function<long double(int)>& control) const {
    std::vector<TaylorSeries> d(degree_ + 1);
    for (int k = 0; k <= degree_; ++k) {
      d[k][0] = control(first_ + k);
    }
    for (int r = 1; r <= degree_; ++r) {
      for (int k = degree_; k >= r; --k) {
        const long double from = knots_[first_ + k];
        const long double width = knots_[first_ + k + degree_ + 1 - r] - from;
        // Descending, so that term n - 1 is still the old one.
        for (int n = kHighestOrder; n >= 0; --n) {
          const long double lower = n > 0 ? d[k][n - 1] - d[k - 1][n - 1] : 0;
          d[k][n] = d[k - 1][n] + ((at_ - from) * (d[k][n] - d[k - 1][n]) + lower) / width;
        }
      }
    }
    return d.back();
  }

 private:
  double at_;
  Numbers knots_;
  int degree_ = 0;
  int first_ = 0;
  bool inside_ = true;
};

TaylorSeries quotient(TaylorSeries numerator, const TaylorSeries& denominator) {
  for (int n = 0; n <= kHighestOrder; ++n) {
    for (int k = 1; k <= n; ++k) {
      numerator[n] -= denominator[k] * numerator[n - k];
    }
    numerator[n] /= denominator[0];
  }
  return numerator;
}

/// The series along `axis` of the last `count` coordinates, from whichever NURBS holds the point. Empty in a
/// hole.
std::vector<TaylorSeries> series_at(const std::vector<Scene>& parts, int axis, OneSided where, double across,
                                    std::size_t count) {
  for (const Scene& nurbs : parts) {
    const KnotSpan along(nurbs, axis, where);
    const KnotSpan other(nurbs, 1 - axis, {across, false});
    if (!along.inside() || !other.inside()) {
      continue;
    }
    // Indexed by the control point across, then that along.
    const auto oriented = [&](const char* key) {
      const Array& numbers = numbers_in(nurbs, key);
      return !nurbs.contains("knots_y") ? numbers.repeated(0, 1)
             : axis == 0                ? numbers
                                        : numbers.transposed(0, 1);
    };
    const Array points = oriented("points");
    const Array weights = oriented("weights");
    const auto weighted = [&](std::optional<std::size_t> c) {
      return along.de_boor([&](int i) {
        return other.de_boor([&](int j) { return weights(j, i) * (c ? points(j, i, *c) : 1.0L); })[0];
      });
    };
    const TaylorSeries denominator = weighted(std::nullopt);
    std::vector<TaylorSeries> series;
    for (std::size_t c = points.shape()[2] - count; c < points.shape()[2]; ++c) {
      series.push_back(quotient(weighted(c), denominator));
    }
    return series;
  }
  return {};
}

Numbers ascending_nodes(const Surface& surface, int axis) {
  if (axis == 1 && surface.is_curve()) {
    return {0, 1};
  }
  const auto& listed = surface.nodes(axis == 0 ? Axis::x : Axis::y);
  Numbers nodes(listed.begin(), listed.end());
  std::ranges::sort(nodes);
  return nodes;
}

}  // namespace

std::array<double, kHighestOrder + 1> derivative_jumps(const Scene& scene) {
  const Surface surface(scene);
  const std::vector<Scene> parts = *to_nurbs(scene).find("surfaces")->scenes();
  const std::string closed = scene.contains("closed") ? *scene.find("closed")->text() : "";
  TaylorSeries jump{};
  TaylorSeries size{};
  for (int axis = 0; axis < (surface.is_curve() ? 1 : 2); ++axis) {
    const Numbers nodes = ascending_nodes(surface, axis);
    const Numbers others = ascending_nodes(surface, 1 - axis);
    const bool seam = closed.find(axis == 0 ? 'x' : 'y') != std::string::npos;
    for (std::size_t node = seam ? 0 : 1; node + 1 < nodes.size(); ++node) {
      for (std::size_t span = 0; span + 1 < others.size(); ++span) {
        const double across = std::lerp(others[span], others[span + 1], 0.29);
        const auto side = [&](OneSided where) {
          return series_at(parts, axis, where, across, surface.dimension());
        };
        const std::vector<TaylorSeries> before = side({node == 0 ? nodes.back() : nodes[node], true});
        const std::vector<TaylorSeries> after = side({nodes[node], false});
        for (std::size_t c = 0; c < std::min(before.size(), after.size()); ++c) {
          for (int n = 0; n <= kHighestOrder; ++n) {
            jump[n] = std::max(jump[n], std::abs(before[c][n] - after[c][n]));
            size[n] = std::max({size[n], std::abs(before[c][n]), std::abs(after[c][n])});
          }
        }
      }
    }
  }
  std::array<double, kHighestOrder + 1> relative{};
  for (int n = 0; n <= kHighestOrder; ++n) {
    relative[n] = static_cast<double>(jump[n] / std::max(size[n], 1 / std::tgamma(n + 1.0L)));
  }
  return relative;
}

int measured_continuity(const Scene& scene) {
  const auto jumps = derivative_jumps(scene);
  const auto first = std::ranges::find_if(jumps, [](double jump) { return !(jump < kRoundingJump); });
  return static_cast<int>(first - jumps.begin()) - 1;
}

}  // namespace taut::test
