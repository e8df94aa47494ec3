#pragma once

#include <span>
#include <vector>

namespace taut::scheme {

/// kernels::binomial, tabulated in double for 0 ≤ k ≤ n < 96.
double binomial(int n, int k);

/// A polynomial on the unit square, in the form that kernels read: Bernstein's, with the binomials absorbed
/// in the coefficients, so that a product is a plain convolution. Along x, coefficient k weighs tᵏ uⁿ⁻ᵏ,
/// where u = 1 - t. A polynomial of x alone has one row.
class Polynomial {
 public:
  /// From [rows][columns] coefficients.
  explicit Polynomial(std::vector<double> coefficients = {0}, int rows = 1);
  static Polynomial constant(double value) { return Polynomial({value}); }
  static Polynomial line(double start, double end) { return Polynomial({start, end}); }
  /// From the control values of a Bézier curve.
  static Polynomial bezier(std::vector<double> values);
  /// Of degree 2n + 1, from the value and the first n derivatives at each end.
  static Polynomial hermite(std::span<const double> start, std::span<const double> end);

  [[nodiscard]] int columns() const { return columns_; }
  [[nodiscard]] int rows() const { return rows_; }
  [[nodiscard]] const std::vector<double>& coefficients() const { return coefficients_; }
  double operator()(int column, int row = 0) const { return coefficients_[row * columns_ + column]; }
  double& operator()(int column, int row = 0) { return coefficients_[row * columns_ + column]; }
  /// The Bézier control value there.
  [[nodiscard]] double control(int column, int row = 0) const;

  /// Degree elevation, to at least this many coefficients along each axis.
  [[nodiscard]] Polynomial elevated(int columns, int rows = 1) const;
  /// With x and y exchanged.
  [[nodiscard]] Polynomial transposed() const;
  /// The restriction to an interval of x, reparametrised to [0, 1].
  [[nodiscard]] Polynomial part(double from, double to) const;

  friend Polynomial operator+(const Polynomial& f, const Polynomial& g);
  friend Polynomial operator*(const Polynomial& f, const Polynomial& g);
  friend Polynomial operator*(double factor, Polynomial f);
  friend Polynomial operator-(const Polynomial& f, const Polynomial& g) { return f + -1 * g; }

 private:
  int columns_;
  int rows_;
  std::vector<double> coefficients_;
};

}  // namespace taut::scheme
