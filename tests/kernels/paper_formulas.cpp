#include "kernels/paper_formulas.hpp"

#include <array>
#include <cmath>

namespace taut::test {
namespace {

using Numbers = std::vector<double>;

Dual operator+(Dual a, const Dual& b) {
  for (const auto part : {&Dual::v, &Dual::x, &Dual::y, &Dual::xx, &Dual::xy, &Dual::yy}) {
    a.*part += b.*part;
  }
  return a;
}

Dual operator*(const Dual& a, const Dual& b) {
  Dual p(a.v * b.v);
  p.x = a.x * b.v + a.v * b.x;
  p.y = a.y * b.v + a.v * b.y;
  p.xx = a.xx * b.v + 2 * a.x * b.x + a.v * b.xx;
  p.xy = a.xy * b.v + a.x * b.y + a.y * b.x + a.v * b.xy;
  p.yy = a.yy * b.v + 2 * a.y * b.y + a.v * b.yy;
  return p;
}

Dual operator-(const Dual& a, const Dual& b) { return a + b * -1; }

/// 1 / (v + e) = (1 - e/v + (e/v)²) / v, since e³ has no derivatives below the third.
Dual operator/(const Dual& a, const Dual& b) {
  const Dual e = (b - b.v) * (1 / b.v);
  return a * (1 - e + e * e) * (1 / b.v);
}

/// The span on the higher side of a knot, and the last one at the end.
std::size_t span_of(const Numbers& knots, long double position, std::size_t first, std::size_t last) {
  std::size_t span = first;
  for (std::size_t k = first; k <= last; ++k) {
    span = knots[k] <= position && knots[k] < knots[k + 1] ? k : span;
  }
  return span;
}

/// Casciola and Romani's (3), in the order φ₀, φ₃, φ₁, φ₂ of their matrix (5).
std::array<Dual, 4> phi(const Numbers& nodes, std::size_t i, const Dual& x, long double w) {
  const long double h = static_cast<long double>(nodes[i + 1]) - nodes[i];
  const Dual t = (x - nodes[i]) / h;
  const Dual u = 1 - t;
  std::array<Dual, 4> r{u * u * u, w * 3 * t * u * u, w * 3 * t * t * u, t * t * t};
  const Dual sum = r[0] + r[1] + r[2] + r[3];
  for (Dual& function : r) {
    function = function / sum;
  }
  return {r[0] + r[1], r[2] + r[3], h / (3 * w) * r[1], -h / (3 * w) * r[2]};
}

const Array& array_of(const Scene& scene, const char* key) { return *scene.find(key)->numbers(); }

double coordinate(const Array& array, std::size_t j, std::size_t i, int channel) {
  return array.rank() == 2 ? array(j, i) : array(j, i, channel);
}

Dual hermite_scheme(const Scene& scene, const Dual& x, const Dual& y, int channel) {
  const std::string& scheme = *scene.find("scheme")->text();
  const Numbers xs = array_of(scene, "x").to_vector();
  const Numbers ys = array_of(scene, "y").to_vector();
  const std::size_t i = span_of(xs, x.v, 0, xs.size() - 2);
  const std::size_t j = span_of(ys, y.v, 0, ys.size() - 2);
  const Array& omega = array_of(scene, "tension_x");
  const Array& tau = array_of(scene, "tension_y");
  // The corner block of (5), whose row k goes with function k of x, and column l with function l of y.
  const auto corner = [&](int k, int l) {
    const char* key = k < 2 ? (l < 2 ? "values" : "dy") : (l < 2 ? "dx" : "dxy");
    return Dual(coordinate(array_of(scene, key), j + l % 2, i + k % 2, channel));
  };
  const bool tensor = scheme == "tensor";
  const bool bicubic = scheme == "coons-bicubic";
  const auto blend_x = phi(xs, i, x, tensor ? omega(i) : bicubic ? array_of(scene, "blend_tension")(0) : 1);
  const auto blend_y = phi(ys, j, y, tensor ? tau(j) : bicubic ? array_of(scene, "blend_tension")(1) : 1);
  const int count = scheme == "coons" ? 2 : 4;
  Dual product;
  Dual lofts;
  for (int k = 0; k < count; ++k) {
    for (int l = 0; l < count; ++l) {
      product = product + blend_x[k] * corner(k, l) * blend_y[l];
    }
    for (int m = 0; !tensor && m < 4; ++m) {
      lofts = lofts + phi(xs, i, x, omega(j + k % 2, i))[m] * corner(m, k) * blend_y[k] +
              blend_x[k] * corner(k, m) * phi(ys, j, y, tau(j, i + k % 2))[m];
    }
  }
  return tensor ? product : lofts - product;
}

/// Every B-spline at x, by the recurrence of Cox and de Boor.
std::vector<Dual> bsplines(const Numbers& knots, std::size_t degree, const Dual& x) {
  std::vector<Dual> n(knots.size() - 1);
  n[span_of(knots, x.v, degree, knots.size() - degree - 2)] = 1;
  const auto ramp = [&](std::size_t zero, std::size_t one) {
    return knots[zero] == knots[one]
               ? 0
               : (x - knots[zero]) * (1 / (static_cast<long double>(knots[one]) - knots[zero]));
  };
  for (std::size_t p = 1; p <= degree; ++p) {
    for (std::size_t i = 0; i + 1 < n.size(); ++i) {
      n[i] = ramp(i, i + p) * n[i] + ramp(i + p + 1, i + 1) * n[i + 1];
    }
    n.pop_back();
  }
  return n;
}

Dual nurbs(const Scene& scene, const Dual& x, const Dual& y, int channel) {
  const auto along = [&](const char* knots, int axis, const Dual& at) {
    return bsplines(array_of(scene, knots).to_vector(),
                    static_cast<std::size_t>(array_of(scene, "degree")(axis)), at);
  };
  const std::vector<Dual> across = along("knots_x", 0, x);
  const std::vector<Dual> down = along("knots_y", 1, y);
  Dual above;
  Dual below;
  for (std::size_t j = 0; j < down.size(); ++j) {
    for (std::size_t i = 0; i < across.size(); ++i) {
      const Dual weight = across[i] * down[j] * array_of(scene, "weights")(j, i);
      above = above + weight * coordinate(array_of(scene, "points"), j, i, channel);
      below = below + weight;
    }
  }
  return above / below;
}

/// From the two fundamental forms, as a textbook has them.
Numbers geometry(const std::array<Dual, 3>& s, Field field) {
  std::array<long double, 3> n{};
  long double e = 0;
  long double f = 0;
  long double g = 0;
  for (int c = 0; c < 3; ++c) {
    n[c] = s[(c + 1) % 3].x * s[(c + 2) % 3].y - s[(c + 2) % 3].x * s[(c + 1) % 3].y;
    e += s[c].x * s[c].x;
    f += s[c].x * s[c].y;
    g += s[c].y * s[c].y;
  }
  const long double area = std::sqrt(e * g - f * f);
  const auto bend = [&](long double Dual::*part) {
    return (s[0].*part * n[0] + s[1].*part * n[1] + s[2].*part * n[2]) / area;
  };
  if (field == Field::normal) {
    return {static_cast<double>(n[0] / area), static_cast<double>(n[1] / area),
            static_cast<double>(n[2] / area)};
  }
  const long double above = field == Field::gaussian
                                ? bend(&Dual::xx) * bend(&Dual::yy) - bend(&Dual::xy) * bend(&Dual::xy)
                                : (e * bend(&Dual::yy) - 2 * f * bend(&Dual::xy) + g * bend(&Dual::xx)) / 2;
  return {static_cast<double>(above / (area * area))};
}

}  // namespace

Formula formula_of(const Scene& scene) {
  const auto formula = *scene.find("scheme")->text() == "nurbs" ? nurbs : hermite_scheme;
  return [=](const Dual& x, const Dual& y, int channel) { return formula(scene, x, y, channel); };
}

std::vector<Numbers> reference_fields(const Formula& formula, int dimension, const Numbers& x,
                                      const Numbers& y) {
  constexpr std::array kParts{&Dual::v, &Dual::x, &Dual::y, &Dual::xx, &Dual::xy, &Dual::yy};
  std::vector<Numbers> fields(static_cast<int>(Field::mean) + 1);
  for (const double down : y) {
    for (const double across : x) {
      std::array<Dual, 3> point{across, down};
      point[0].x = 1;
      point[1].y = 1;
      const auto [u, v, unused] = point;
      for (int c = 0; c < dimension; ++c) {
        const Dual& found = point[3 - dimension + c] = formula(u, v, c);
        for (std::size_t k = 0; k < kParts.size(); ++k) {
          fields[k].push_back(static_cast<double>(found.*kParts[k]));
        }
      }
      for (const Field field : {Field::normal, Field::gaussian, Field::mean}) {
        for (const double number : geometry(point, field)) {
          fields[static_cast<int>(field)].push_back(number);
        }
      }
    }
  }
  return fields;
}

}  // namespace taut::test
