#include "schemes/support.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <random>

namespace taut::test {

Numbers xs() { return {-1, 0.25, 1, 2.5, 3.25, 4.5}; }
Numbers ys() { return {2, 3, 3.5, 4.75, 6}; }

Array random(const Array::Shape& shape, unsigned seed, double low, double high) {
  std::mt19937 bits(seed);
  Numbers numbers(std::reduce(shape.begin(), shape.end(), std::size_t{1}, std::multiplies()));
  std::ranges::generate(numbers, [&] { return std::lerp(low, high, std::ldexp(bits(), -32)); });
  return Array(std::move(numbers), shape);
}

Array table(const Numbers& x, const Numbers& y, const Height& height) {
  Numbers numbers;
  for (const double b : y) {
    for (const double a : x) {
      numbers.push_back(height(a, b));
    }
  }
  return Array(std::move(numbers), {y.size(), x.size()});
}

Array changed(const Array& numbers, std::size_t flat, double value) {
  Numbers copy = numbers.to_vector();
  copy.at(flat) = value;
  return Array(std::move(copy), numbers.shape());
}

Scene with(Scene scene, std::initializer_list<Scene::Entry> entries) {
  for (const auto& [key, value] : entries) {
    scene.set(key, value);
  }
  return scene;
}

Scene grid(const char* scheme, std::initializer_list<Scene::Entry> entries) {
  return with({{"scheme", scheme}, {"x", xs()}, {"y", ys()}, {"values", random({5, 6}, 1)}}, entries);
}

Scene curve(const char* scheme, std::initializer_list<Scene::Entry> entries) {
  return with({{"scheme", scheme}, {"x", xs()}, {"values", random({6}, 1)}}, entries);
}

std::vector<Scene> local(const char* place, const Value& index, const Value& tension) {
  return {Scene{{place, index}, {"tension", tension}}};
}

const Array& numbers_in(const Scene& scene, const char* key) { return *scene.find(key)->numbers(); }

std::size_t span_of(const Numbers& axis, double x) {
  return std::upper_bound(axis.begin() + 1, axis.end() - 1, x) - axis.begin() - 1;
}

Numbers point(const Surface& surface, double x, double y, Field field) {
  Numbers numbers(surface.components(field));
  surface.sample(Points{&x, surface.is_curve() ? nullptr : &y, 1}, {Output(field, std::span(numbers))});
  return numbers;
}

double at(const Surface& surface, double x, double y, Field field) { return point(surface, x, y, field)[0]; }

Numbers sampled(const Surface& surface, const Grid& where, Field field) {
  Numbers numbers(where.x.size() * where.y.size() * surface.components(field));
  surface.sample(where, {Output(field, std::span(numbers))});
  return numbers;
}

Grid lattice(const Surface& surface) { return surface.is_curve() ? Grid::even(101) : Grid::even(23, 17); }

Grid cell(std::size_t column, std::size_t row) {
  return {Positions::even(9, {xs()[column], xs()[column + 1]}),
          Positions::even(9, {ys()[row], ys()[row + 1]})};
}

double gap(const Numbers& a, const Numbers& b) {
  double most = a.size() == b.size() ? 0 : INFINITY;
  for (std::size_t k = 0; k < std::min(a.size(), b.size()); ++k) {
    most = std::isnan(a[k]) != std::isnan(b[k]) ? INFINITY : std::fmax(most, std::abs(a[k] - b[k]));
  }
  return most;
}

double gap(const Scene& a, const Scene& b, const Grid& where) {
  return gap(sampled(Surface(a), where), sampled(Surface(b), where));
}

double gap(const Scene& scene, const Height& expected, std::size_t coordinate) {
  const Surface surface(scene);
  const Grid where = lattice(surface);
  const Numbers all = sampled(surface, where);
  Numbers found;
  for (std::size_t k = coordinate; k < all.size(); k += surface.dimension()) {
    found.push_back(all[k]);
  }
  return gap(
      found,
      table(surface.positions(Axis::x, where.x), surface.positions(Axis::y, where.y), expected).to_vector());
}

std::string unless_refused(const std::function<void()>& call, const std::string& words) {
  try {
    call();
  } catch (const Error& error) {
    return std::string(error.what()).find(words) == std::string::npos ? error.what() : "";
  }
  return "it was accepted";
}

std::string unless_refused(const Scene& scene, const std::string& words) {
  return unless_refused([&] { return Surface(scene); }, words);
}

Scene random_network(std::size_t degree, bool rational) {
  const Array corners = random({3, 4, 4}, 7, -0.2, 0.2);
  Scene scene{{"scheme", "network"}};
  for (const std::size_t along_x : {1, 0}) {
    const Array::Shape shape{2 + along_x, 4 - along_x, degree + 1};
    const Array inner = random({shape[0], shape[1], shape[2], 4}, 8 + along_x, -0.2, 0.2);
    Numbers points;
    Numbers weights;
    for (std::size_t n = 0; n < shape[0] * shape[1] * shape[2]; ++n) {
      const std::size_t j = n / shape[2] / shape[1];
      const std::size_t i = n / shape[2] % shape[1];
      const std::size_t k = n % shape[2];
      const double x = i + 1.0 * along_x * k / degree;
      const double y = j + (1.0 - along_x) * k / degree;
      const auto bump = [&](int c) { return k % degree == 0 ? corners(y, x, c) : inner(j, i, k, c); };
      points.insert(points.end(), {x + bump(0) / 8, y + bump(1) / 8, bump(2)});
      weights.push_back(rational ? 1 + bump(3) : 1);
    }
    scene.set(along_x == 1 ? "curves_x" : "curves_y", Array(points, {shape[0], shape[1], shape[2], 3}));
    scene.set(along_x == 1 ? "weights_x" : "weights_y", Array(weights, shape));
  }
  return scene;
}

namespace {

/// A bumpy sheet, or with `turn` a tube whose last column repeats its first.
Array sheet(bool turn = false) {
  const Array bumps = random({5, 6}, 3, -0.3, 0.3);
  Numbers points;
  for (int j = 0; j < 5; ++j) {
    for (int i = 0; i < 6; ++i) {
      const double angle = 0.4 * std::numbers::pi * i;
      const double radius = 2 + bumps(j, i % 5);
      std::ranges::copy(turn ? Numbers{radius * std::cos(angle), radius * std::sin(angle), 1.0 * j}
                             : Numbers{xs()[i] + 0.1 * j, ys()[j], bumps(j, i)},
                        std::back_inserter(points));
    }
  }
  return Array(points, {5, 6, 3});
}

}  // namespace

std::vector<NamedScene> test_scenes() {
  const Scene::Entry points{"values", sheet()};
  const Scene::Entry tube{"values", sheet(true)};
  const Scene::Entry closed{"closed", "x"};
  const Scene::Entry holed{"values", changed(random({5, 6}, 1), 14, NAN)};
  const Scene::Entry smooth{"slopes", "smooth"};
  const Scene::Entry along_x{"tension_x", random({5, 5}, 4, 0.5, 6)};
  const Scene::Entry along_y{"tension_y", random({4, 6}, 5, 0.5, 6)};
  const Scene::Entry alpha{"alpha", random({5, 6}, 6, 0.2, 0.9)};
  const Scene::Entry patch{"local", local("patch", Numbers{2, 1}, Numbers{3, 2.5})};
  const Scene::Entry falling{"y", Numbers{6, 4.75, 3.5, 3, 2}};
  const Scene::Entry ring{"values", Array(Numbers{1, 0, 0, 1, -1, 0.5, -1, -1, 0.5, -1, 1, 0}, {6, 2})};
  return {
      {"tensor", grid("tensor", {{"tension_x", random({5}, 2, 0.5, 6)}, falling})},
      {"tensor_monotone", grid("tensor", {{"slopes", "monotone"}, holed})},
      {"tensor_local", grid("tensor", {smooth, {"tension", 2}, patch})},
      {"tensor_local_tube", grid("tensor", {tube, closed, {"tension", 2}, patch})},
      {"coons", grid("coons", {smooth, along_x, along_y})},
      {"coons_auto", grid("coons", {smooth, {"tension", "auto"}})},
      {"coons_bicubic", grid("coons-bicubic", {points, along_x, {"blend_tension", Numbers{4, 2}}})},
      {"network_0", grid("network", {{"continuity", 0}})},
      {"network_5", grid("network", {smooth, {"continuity", 5}})},
      {"network_holed", grid("network", {holed, falling})},
      {"network_tube", grid("network", {tube, closed, {"continuity", 3}})},
      {"network_curves", random_network(3, false)},
      {"network_rational", random_network(5, true)},
      {"quintic", grid("quintic")},
      {"quintic_tense",
       grid("quintic", {smooth, along_x, along_y, {"local", local("point", Numbers{2, 2}, 9)}})},
      {"quintic_holed", grid("quintic", {holed, {"tension", 3}})},
      {"quintic_tube", grid("quintic", {tube, closed, {"tension", 0.5}})},
      {"blend", grid("blend", {points, alpha, falling})},
      {"blend_tube", grid("blend", {tube, closed})},
      {"blend_nurbs", grid("blend", {{"base", "nurbs"}, {"weights", random({5, 6}, 7, 0.5, 2)}, alpha})},
      {"blend_bezier", grid("blend", {{"base", "bezier"}, points, {"continuity", 1}})},
      {"blend_trigonometric", {{"scheme", "blend"}, {"base", "c-bspline"}, {"angle", 3}, points, alpha}},
      {"three_point", grid("three-point", {{"alpha", random({5}, 8, 0.3, 5)}, {"beta", 2}, falling})},
      {"three_point_tube", grid("three-point", {tube, closed})},
      {"nurbs", {{"scheme", "nurbs"}, {"points", sheet()}, {"weights", random({5, 6}, 9, 0.5, 2)}}},
      {"cubic_curve", curve("cubic-curve", {smooth, {"tension", "auto"}})},
      {"cubic_ring", curve("cubic-curve", {ring, closed, {"slopes", "spline"}, {"tension", 3}})},
      {"cubic_holed", curve("cubic-curve", {{"values", Numbers{1, 2, NAN, 0, 3, 1}}})},
      {"quintic_curve", curve("quintic-curve", {{"weights", random({5, 4}, 10, 0.3, 5)}})},
      {"quintic_ring", curve("quintic-curve", {ring, closed, {"tension", 0.001}})},
      {"quintic_space", curve("quintic-curve", {{"values", random({6, 3}, 11)}, {"tension_end", 4}})},
      {"circle", {{"scheme", "conic"}}},
      {"hyperbola", {{"scheme", "conic"}, {"kind", "hyperbola"}, {"delta", 1.5}}},
  };
}

}  // namespace taut::test
