#include "exact/bezier_patch.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "core/assert.hpp"

namespace taut::exact {
namespace {

using namespace kernels;

/// Degree reduction along x: f / (t + u), or nothing if a row's remainder exceeds rounding, relative to that
/// row of `weight`. The division runs inward from both ends, where the coefficients are smallest.
std::optional<Polynomial> one_degree_less(const Polynomial& f, const Polynomial& weight) {
  const int degree = f.columns() - 1;
  const int middle = degree / 2;
  Polynomial quotient(std::vector<double>(degree * f.rows()), f.rows());
  for (int l = 0; l < f.rows(); ++l) {
    double left = 0;
    double right = 0;
    double size = 0;
    for (int k = 0; k < middle; ++k) {
      left = quotient(k, l) = f(k, l) - left;
    }
    for (int k = degree; k > middle; --k) {
      right = quotient(k - 1, l) = f(k, l) - right;
    }
    for (int k = 0; k <= degree; ++k) {
      size = std::max(size, std::abs(weight(k, l)));
    }
    if (std::abs(f(middle, l) - left - right) > kRounding * size) {
      return std::nullopt;
    }
  }
  return quotient;
}

/// The polynomials all have the same degrees. The last, the denominator, sets the scale of rounding.
void lower_along_x(BezierPatch& patch, int least_columns) {
  while (patch.back().columns() > least_columns) {
    BezierPatch lower;
    for (const Polynomial& f : patch) {
      std::optional<Polynomial> quotient = one_degree_less(f, patch.back());
      if (!quotient) {
        return;
      }
      lower.push_back(std::move(*quotient));
    }
    patch = std::move(lower);
  }
}

void lower(BezierPatch& patch, int least_columns) {
  for (int axis = 0; axis < 2; ++axis) {
    lower_along_x(patch, least_columns);
    std::ranges::transform(patch, patch.begin(), &Polynomial::transposed);
  }
}

/// A positive polynomial, at its true degree.
Polynomial lowered(const Polynomial& f) {
  BezierPatch alone{f};
  lower(alone, 1);
  return alone.back();
}

Polynomial from(const double* coefficients, int count) {
  return Polynomial(std::vector<double>(coefficients, coefficients + count));
}

/// A layer's functions on one span of one axis, and its edges there, all over one denominator.
class SpanPolynomials {
 public:
  /// `across` is the first of the lines of the net that the patch reads.
  SpanPolynomials(const BasisView<double>& basis, const EdgesView<const double>& edges, int span, int across)
      : edges_(edges), span_(span), first_(basis.first[span]), across_(across) {
    const auto function = [&](int k) {
      std::vector<double> terms(basis.degree + 1);
      for (int term = 0; term <= basis.degree; ++term) {
        terms[term] = *basis.coefficient(span, k, term);
      }
      return Polynomial(std::move(terms));
    };
    const std::size_t own = basis.rational ? add_factor(function(basis.order)) : kNone;
    for (int side = 0; edges.shape.denominator > 0 && side < 2; ++side) {
      const Polynomial q =
          from(edges.denominator(across + side * edges.stride, span), edges.shape.denominator);
      edge_factors_[side] = add_factor(Polynomial::constant(1) + inside() * q);
    }
    for (int k = 0; k < basis.order; ++k) {
      functions_.push_back(function(k) * product_without(own));
    }
  }

  [[nodiscard]] int first() const { return first_; }
  [[nodiscard]] int order() const { return static_cast<int>(functions_.size()); }
  [[nodiscard]] const Polynomial& function(int k) const { return functions_[k]; }
  [[nodiscard]] Polynomial denominator() const { return product_without(kNone); }

  /// The functions times the entries of a line of the net, which lie `step` apart.
  [[nodiscard]] Polynomial sum(const double* line, std::size_t step) const {
    Polynomial sum = line[first_ * step] * functions_[0];
    for (int k = 1; k < order(); ++k) {
      sum = sum + line[(first_ + k) * step] * functions_[k];
    }
    return sum;
  }

  /// The edge curve on that line, which is number `index` among the patch's.
  [[nodiscard]] Polynomial edge(const double* line, std::size_t step, int channel, int index) const {
    const Polynomial chord = Polynomial::line(line[first_ * step], line[(first_ + edges_.stride) * step]);
    const Polynomial p = from(edges_.numerator(channel, across_ + index, span_), edges_.shape.numerator);
    return chord * denominator() + inside() * p * product_without(edge_factors_[index / edges_.stride]);
  }

 private:
  static constexpr std::size_t kNone = -1;

  static Polynomial inside() { return Polynomial({0, 1, 0}); }

  /// Adds a denominator to `factors_` unless an equal one is there, and returns its index.
  std::size_t add_factor(const Polynomial& denominator) {
    const Polynomial factor = lowered(denominator);
    const auto known = std::ranges::find_if(factors_, [&](const Polynomial& other) {
      return std::ranges::equal(other.coefficients(), factor.coefficients(), [](double a, double b) {
        return std::abs(a - b) <= 1e-14 * std::max(std::abs(a), 1.0);
      });
    });
    const std::size_t number = known - factors_.begin();
    if (known == factors_.end()) {
      factors_.push_back(factor);
    }
    return number;
  }

  [[nodiscard]] Polynomial product_without(std::size_t number) const {
    Polynomial product = Polynomial::constant(1);
    for (std::size_t k = 0; k < factors_.size(); ++k) {
      product = k == number ? product : product * factors_[k];
    }
    return product;
  }

  EdgesView<const double> edges_;
  int span_;
  int first_;
  int across_;
  std::vector<Polynomial> factors_;
  std::array<std::size_t, 2> edge_factors_{kNone, kNone};
  std::vector<Polynomial> functions_;
};

/// Evaluates the layer symbolically, by the formulas at the top of core/form.hpp.
BezierPatch layer_patch(const LayerView<double>& layer, int channels, int column, int row) {
  const SpanPolynomials x(layer.x, layer.edges_x, column, layer.y.first[row]);
  const SpanPolynomials y(layer.y, layer.edges_y, row, layer.x.first[column]);
  BezierPatch patch(channels);
  for (int c = 0; c < channels; ++c) {
    for (int l = 0; l < y.order(); ++l) {
      const double* line = layer.row(c, y.first() + l);
      const Polynomial along = layer.is_coons() ? x.edge(line, 1, c, l) : x.sum(line, 1);
      patch[c] = patch[c] + along * y.function(l).transposed();
    }
    for (int k = 0; layer.is_coons() && k < x.order(); ++k) {
      const double* line = layer.row(c, 0) + x.first() + k;
      patch[c] = patch[c] + x.function(k) *
                                (y.edge(line, layer.columns, c, k) - y.sum(line, layer.columns)).transposed();
    }
  }
  patch.push_back(x.denominator() * y.denominator().transposed());
  return patch;
}

}  // namespace

BezierPatch patch_of(const Form<double>& form, int column, int row) {
  const FormView<double> view = form.view();
  BezierPatch patch = layer_patch(view.base, form.base.channels(), column, row);
  if (view.rational) {
    patch.pop_back();  // The bases' denominator divides the weight channel too, and so cancels.
  }
  patch.erase(patch.begin() + form.dimension, patch.end() - 1);
  const Polynomial& weight = patch.back();
  for (int c = 0; view.rational && c < form.dimension; ++c) {
    patch[c] = patch[c] + form.origin[c] * weight;
  }
  if (view.is_blend()) {
    const BezierPatch ruled = layer_patch(view.overlay, form.dimension + 1, column, row);
    const Polynomial alpha = lowered(ruled[form.dimension]);
    for (int c = 0; c < form.dimension; ++c) {
      patch[c] = patch[c] + alpha * (ruled[c] * weight - patch[c]);
    }
  }
  return patch;
}

void lower_degrees(BezierPatch& patch) {
  TAUT_ASSERT(!patch.empty());
  int columns = 2;
  int rows = 1;
  for (const Polynomial& f : patch) {
    columns = std::max(columns, f.columns());
    rows = std::max(rows, f.rows());
  }
  for (Polynomial& f : patch) {
    f = f.elevated(columns, rows);
  }
  lower(patch, 2);
}

}  // namespace taut::exact
