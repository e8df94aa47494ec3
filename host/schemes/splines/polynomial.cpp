#include "schemes/splines/polynomial.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "core/assert.hpp"
#include "core/portable.hpp"

namespace taut::scheme {

double binomial(int n, int k) {
  constexpr int kRows = 96;  // Above the degree of any product of the forms' polynomials.
  static const auto table = [] {
    std::vector<std::array<double, kRows>> rows(kRows, {1});
    for (int row = 1; row < kRows; ++row) {
      for (int column = 1; column <= row; ++column) {
        rows[row][column] = static_cast<double>(kernels::binomial<kRows, __uint128_t>(row, column));
      }
    }
    return rows;
  }();
  return table.at(n).at(k);
}

Polynomial::Polynomial(std::vector<double> coefficients, int rows)
    : columns_(static_cast<int>(coefficients.size()) / rows),
      rows_(rows),
      coefficients_(std::move(coefficients)) {}

Polynomial Polynomial::bezier(std::vector<double> values) {
  Polynomial f(std::move(values));
  for (int k = 0; k < f.columns_; ++k) {
    f(k) *= binomial(f.columns_ - 1, k);
  }
  return f;
}

Polynomial Polynomial::hermite(std::span<const double> start, std::span<const double> end) {
  TAUT_ASSERT(!start.empty() && start.size() == end.size());
  const int count = static_cast<int>(start.size());
  const int degree = 2 * count - 1;
  std::vector<double> values(degree + 1);
  double difference = 1;  // The control values' difference of order m, for a derivative of 1.
  for (int m = 0; m < count; ++m) {
    for (int k = m; k < count; ++k) {
      values[k] += binomial(k, m) * difference * start[m];
      values[degree - k] += binomial(k, m) * difference * (m % 2 == 0 ? end[m] : -end[m]);
    }
    difference /= degree - m;
  }
  return bezier(std::move(values));
}

double Polynomial::control(int column, int row) const {
  return (*this)(column, row) / (binomial(columns_ - 1, column) * binomial(rows_ - 1, row));
}

Polynomial Polynomial::elevated(int columns, int rows) const {
  const auto one = [](int count) { return bezier(std::vector<double>(count, 1)); };
  const Polynomial wide = columns > columns_ ? *this * one(columns - columns_ + 1) : *this;
  return rows > rows_ ? wide * one(rows - rows_ + 1).transposed() : wide;
}

Polynomial Polynomial::transposed() const {
  Polynomial f(coefficients_, columns_);
  for (int l = 0; l < rows_; ++l) {
    for (int k = 0; k < columns_; ++k) {
      f(l, k) = (*this)(k, l);
    }
  }
  return f;
}

Polynomial Polynomial::part(double from, double to) const {
  const auto column = [this](int k) {
    Polynomial of_y(std::vector<double>(rows_), rows_);
    for (int l = 0; l < rows_; ++l) {
      of_y(0, l) = (*this)(k, l);
    }
    return of_y;
  };
  Polynomial sum = column(0);
  Polynomial power = constant(1);
  for (int k = 1; k < columns_; ++k) {
    power = power * line(from, to);
    sum = sum * line(1 - from, 1 - to) + column(k) * power;
  }
  return sum;
}

Polynomial operator+(const Polynomial& f, const Polynomial& g) {
  if (g.columns_ < f.columns_ || g.rows_ < f.rows_) {
    return f + g.elevated(f.columns_, f.rows_);
  }
  Polynomial sum = f.elevated(g.columns_, g.rows_);
  std::ranges::transform(sum.coefficients_, g.coefficients_, sum.coefficients_.begin(), std::plus());
  return sum;
}

Polynomial operator*(const Polynomial& f, const Polynomial& g) {
  const int rows = f.rows_ + g.rows_ - 1;
  Polynomial product(std::vector<double>(rows * (f.columns_ + g.columns_ - 1)), rows);
  for (int l = 0; l < g.rows_; ++l) {
    for (int k = 0; k < g.columns_; ++k) {
      for (int row = 0; row < f.rows_; ++row) {
        for (int column = 0; column < f.columns_; ++column) {
          product(column + k, row + l) += f(column, row) * g(k, l);
        }
      }
    }
  }
  return product;
}

Polynomial operator*(double factor, Polynomial f) {
  for (double& coefficient : f.coefficients_) {
    coefficient *= factor;
  }
  return f;
}

}  // namespace taut::scheme
