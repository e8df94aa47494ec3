// Finds how smooth a surface really is, by comparing exact derivatives across every patch border. If those
// across a border agree all along it, so do the mixed ones.
#include <oneapi/tbb/parallel_for.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cmath>

#include "base/threads.hpp"
#include "core/forms/patch.hpp"
#include "engine/surface_data.hpp"
#include "taut/measures.hpp"

namespace taut {
namespace analysis {
namespace {

using namespace kernels;
using engine::SurfaceData;

/// Beyond this order, rounding drowns a jump.
constexpr int kDepth = 8;
/// Where each border is crossed, as a share of its length. No symmetry of the data hides a jump at both.
constexpr std::array kCrossings{0.3713, 0.8147};

using Taylor = Series<double, kDepth>;

/// One layer, along lines that run in x or in y.
class LayerLine {
 public:
  using BasisAt = BasisValues<double, kDepth, kMaxOrder>;

  LayerLine(const FormView<double>& form, const LayerView<double>& layer, bool along_x)
      : form_(form), layer_(layer), along_x_(along_x) {}

  [[nodiscard]] BasisAt along(SpanCoord coord) const { return stop(along_x_, coord); }
  [[nodiscard]] BasisAt across(SpanCoord coord) const { return stop(!along_x_, coord); }

  [[nodiscard]] TAUT_HOST_DEVICE_NOINLINE Taylor channel(int c, const BasisAt& along,
                                                         const BasisAt& across) const {
    const BasisAt& x = along_x_ ? along : across;
    const BasisAt& y = along_x_ ? across : along;
    const auto product = [&](const Taylor& of_x, const Taylor& of_y) {
      return along_x_ ? of_y.d[0] * of_x : of_x.d[0] * of_y;
    };
    const Taylor one = line<kDepth>(1.0);
    PatchColumn<double, kDepth, kMaxOrder> column;
    column.contract(layer_, layer_.is_coons(), c, x, y.stencil);
    Taylor sum = product(column.row[0], one);
    for (int l = 1; l < layer_.y.order; ++l) {
      sum = sum + product(column.row[l], y.weight[l]);
    }
    if (layer_.is_coons()) {
      for_each_residual<kCompactOrder>(layer_, c, x.stencil, y, [&](int k, const Taylor& residual) {
        sum = sum + product(k == 0 ? one : x.weight[k], residual);
      });
    }
    return sum;
  }

 private:
  [[nodiscard]] TAUT_HOST_DEVICE_NOINLINE BasisAt stop(bool in_x, SpanCoord coord) const {
    return BasisAt(in_x ? form_.x : form_.y, in_x ? layer_.x : layer_.y, coord);
  }

  const FormView<double>& form_;
  const LayerView<double>& layer_;
  bool along_x_;
};

/// The most that a denominator grows within its span, which each derivative multiplies rounding by.
double steepness(const Basis& basis, const EdgesView<const double>& edges) {
  double most = 0;
  const std::size_t count = basis.degree + 1;
  for (std::size_t span = 0; basis.rational && span < basis.first.size(); ++span) {
    const auto below =
        std::span(basis.coefficients).subspan(((span + 1) * (basis.order + 1) - 1) * count, count);
    most = std::max(most, std::ranges::max(below) / std::min(below.front(), below.back()));
  }
  for (std::size_t k = 0; k < edges.lines / edges.stride * edges.spans * edges.shape.denominator; ++k) {
    most = std::fmax(most, std::abs(edges.denominators[k]));
  }
  return most;
}

/// Lowers `least` to the continuity across the borders that lines along one axis meet.
void cross_borders(const SurfaceData& part, bool along_x, std::atomic<int>& least) {
  using BasisPair = std::array<LayerLine::BasisAt, 2>;  // In the base and in the overlay.
  const Form<double>& form = part.form<double>();
  const FormView<double> view = form.view();
  const std::array<LayerLine, 2> layers{
      {{view, view.base, along_x}, {view, view.is_blend() ? view.overlay : view.base, along_x}}};
  const int channels = value_channels(view.dimension);
  const auto evaluate = [&](int c, const BasisPair& along, const BasisPair& across) {
    const auto of = [&](int layer, int channel) {
      return layers[layer].channel(channel, along[layer], across[layer]);
    };
    const Taylor base = view.rational ? of(0, c) / of(0, channels) + line<kDepth>(view.origin[c]) : of(0, c);
    return view.is_blend() ? base + of(1, channels) * (of(1, c) - base) : base;
  };

  const Knots& knots = along_x ? form.x : form.y;
  std::vector<BasisPair> lines;
  for (int span = 0; span < (along_x ? form.y : form.x).spans(); ++span) {
    for (const double t : kCrossings) {
      lines.push_back({layers[0].across({span, t}), layers[1].across({span, t})});
    }
  }
  const Basis& basis = along_x ? form.base.x() : form.base.y();
  const double steep = steepness(basis, along_x ? view.base.edges_x : view.base.edges_y);
  const int degree = std::max({basis.degree, (along_x ? view.overlay.x : view.overlay.y).degree, 3});
  const bool closed = along_x ? part.info().closed_x : part.info().closed_y;
  const int floor = part.info().least_continuity;

  tbb::parallel_for(closed ? 0 : 1, knots.spans(), [&](int knot) {
    const int before = (knot == 0 ? knots.spans() : knot) - 1;
    const BasisPair left{layers[0].along({before, 1}), layers[1].along({before, 1})};
    const BasisPair right{layers[0].along({knot, 0}), layers[1].along({knot, 0})};
    for (std::size_t k = 0; k < lines.size() * channels && least > floor; ++k) {
      const Taylor a = evaluate(k % channels, left, lines[k / channels]);
      const Taylor b = evaluate(k % channels, right, lines[k / channels]);
      double noise = 1e-14 * part.info().bounds.magnitude();
      for (int n = 0; n <= std::min<int>(kDepth, least); ++n) {
        if (std::abs(a.d[n] - b.d[n]) > noise + 1e-8 * (std::abs(a.d[n]) + std::abs(b.d[n]))) {
          for (int seen = least; seen >= n && !least.compare_exchange_weak(seen, n - 1);) {
          }
        }
        noise *= (2 * degree + (n + 1) * steep) / std::min(knots.width(before), knots.width(knot));
      }
    }
  });
  // Pieces of a low degree that agree this far are one function. Of the others, no more can be told.
  if (degree > kDepth && (closed || knots.spans() > 1)) {
    least = std::min<int>(least, std::max(kDepth, floor));
  }
}

}  // namespace
}  // namespace analysis

int continuity(const Surface& surface, unsigned threads) {
  std::atomic<int> least = infinitely_smooth;
  with_threads(threads, [&] {
    for (const auto& part : surface.parts()) {
      analysis::cross_borders(*part, true, least);
      analysis::cross_borders(*part, false, least);
    }
  });
  return least;
}

}  // namespace taut
