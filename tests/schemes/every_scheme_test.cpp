// Properties that every scheme must have.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <set>

#include "schemes/derivative_jumps.hpp"
#include "schemes/support.hpp"
#include "taut/files.hpp"
#include "taut/schemes.hpp"

namespace taut::test {
namespace {

std::vector<Field> fields_of(const Surface& surface) {
  using enum Field;
  return surface.is_curve() ? std::vector{value, dx, dxx, curvature}
                            : std::vector{value, dx, dy, dxx, dxy, dyy, normal, gaussian, mean};
}

double size_of(const Numbers& numbers) {
  double size = 1;
  for (const double number : numbers) {
    size = std::fmax(size, std::abs(number));
  }
  return size;
}

template <class T>
Numbers sampled_in(const Surface& surface, const auto& where, Field field, std::size_t count) {
  std::vector<T> numbers(count);
  surface.sample(where, {Output(field, std::span(numbers))});
  return {numbers.begin(), numbers.end()};
}

TEST(EveryScheme, AgreesBetweenDenseAndScatteredInBothPrecisions) {
  for (const auto& [name, scene] : test_scenes()) {
    const Surface surface(scene);
    const Grid where = lattice(surface);
    const Numbers along_x = surface.positions(Axis::x, where.x);
    const Numbers along_y = surface.positions(Axis::y, where.y);
    const Numbers x = table(along_x, along_y, [](double a, double) { return a; }).to_vector();
    const Numbers y = table(along_x, along_y, [](double, double b) { return b; }).to_vector();
    const Points points{x.data(), surface.is_curve() ? nullptr : y.data(), x.size()};
    for (const Field field : fields_of(surface)) {
      SCOPED_TRACE(name + ' ' + std::string(name_of(field)));
      const Numbers dense = sampled(surface, where, field);
      const double single = (field == Field::value ? 1e-5 : 1e-3) * size_of(dense);
      EXPECT_LT(gap(dense, sampled_in<double>(surface, points, field, dense.size())), 1e-11 * size_of(dense));
      EXPECT_LT(gap(dense, sampled_in<float>(surface, where, field, dense.size())), single);
      EXPECT_LT(gap(dense, sampled_in<float>(surface, points, field, dense.size())), single);
    }
  }
}

TEST(EveryScheme, HasTheDerivativesOfItsValues) {
  constexpr double kStep = 1e-6;
  struct Rule {
    Field of;
    Axis along;
    Field is;
  };
  for (const auto& [name, scene] : test_scenes()) {
    const Surface surface(scene);
    // Off every knot.
    const auto inside = [&](Axis axis, Axis moved, double by) {
      const auto [from, to] = surface.domain(axis);
      const double shift = axis == moved ? by : 0;
      return axis == Axis::y && surface.is_curve()
                 ? Positions::even(1)
                 : Positions::even(
                       11, {std::lerp(from, to, 0.0317) + shift, std::lerp(from, to, 0.9779) + shift});
    };
    for (const Rule rule : {Rule{Field::value, Axis::x, Field::dx},
                            {Field::dx, Axis::x, Field::dxx},
                            {Field::value, Axis::y, Field::dy},
                            {Field::dy, Axis::y, Field::dyy},
                            {Field::dx, Axis::y, Field::dxy}}) {
      if (rule.along == Axis::y && surface.is_curve()) {
        continue;
      }
      const auto moved = [&](Field field, double by) {
        return sampled(surface, {inside(Axis::x, rule.along, by), inside(Axis::y, rule.along, by)}, field);
      };
      Numbers slopes = moved(rule.of, kStep);
      std::ranges::transform(slopes, moved(rule.of, -kStep), slopes.begin(),
                             [](double after, double before) { return (after - before) / (2 * kStep); });
      EXPECT_LT(gap(slopes, moved(rule.is, 0)), 1e-7 * size_of(slopes)) << name << ' ' << name_of(rule.is);
    }
  }
}

TEST(EveryScheme, PassesThroughItsValues) {
  for (const auto& [name, scene] : test_scenes()) {
    if (scene.contains("values")) {
      const Surface surface(scene);
      const Grid nodes{Positions::listed(surface.nodes(Axis::x)),
                       surface.is_curve() ? Positions::even(1) : Positions::listed(surface.nodes(Axis::y))};
      EXPECT_LT(gap(sampled(surface, nodes), numbers_in(scene, "values").to_vector()), 1e-13) << name;
    }
  }
}

TEST(EveryScheme, IsAsSmoothAtASeamAsElsewhere) {
  for (const auto& [name, scene] : test_scenes()) {
    if (scene.contains("closed")) {
      const Surface surface(scene);
      const bool c2 = measured_continuity(with(scene, {{"closed", "none"}})) >= 2;
      const double y = surface.is_curve() ? 0 : 3.3;
      for (const Field field : {Field::value, Field::dx, c2 ? Field::dxx : Field::dx}) {
        EXPECT_LT(gap(point(surface, xs().front(), y, field), point(surface, xs().back(), y, field)), 1e-12)
            << name;
      }
    }
  }
}

TEST(EveryScheme, KeepsAFlatFlat) {
  for (const Scheme& scheme : schemes()) {
    if (scheme.find("values") != nullptr) {
      const Array seven = Array(7.0).repeated(0, 2);
      const Scene scene{{"scheme", std::string(scheme.name)},
                        {"values", scheme.curve ? seven : seven.repeated(0, 2)}};
      EXPECT_EQ(gap(scene, [](double, double) { return 7; }), 0) << scheme.name;
    }
  }
}

TEST(Examples, AreSoundAndCoverEveryScheme) {
  std::set<std::string> seen;
  for (const auto& file : std::filesystem::recursive_directory_iterator(TAUT_SOURCE_DIR "/examples")) {
    if (file.path().extension() == ".json") {
      const Surface surface(read_scene(file.path()));
      const Numbers values = sampled(surface[0], lattice(surface));
      EXPECT_TRUE(std::ranges::any_of(values, [](double value) { return std::isfinite(value); })) << file;
      seen.emplace(surface.scheme());
    }
  }
  EXPECT_EQ(seen.size(), schemes().size());
}

}  // namespace
}  // namespace taut::test
