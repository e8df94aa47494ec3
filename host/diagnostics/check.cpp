// Runs every CUDA kernel beside the CPU. A kernel is picked by the form's kind, its channels, the highest
// derivative and the precision, so the scenes below hold each kind, and each is sampled at each order.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "diagnostics/test_surfaces.hpp"
#include "taut/diagnostics.hpp"
#include "taut/sweep.hpp"

namespace taut {
namespace {

using diagnostics::point_grid;
using diagnostics::random_numbers;
using diagnostics::tensioned_network;
using diagnostics::terrain;

constexpr std::size_t kColumns = 8;
constexpr std::size_t kRows = 7;

struct TestSurface {
  std::string name;
  Scene scene;
};

Array with_hole(const Array& heights) {
  std::vector<double> numbers = heights.to_vector();
  numbers[2 * kColumns + 3] = std::numeric_limits<double>::quiet_NaN();
  return Array(std::move(numbers), heights.shape());
}

std::vector<TestSurface> test_surfaces() {
  std::vector<TestSurface> all;
  for (const bool heights : {true, false}) {
    const Array values = heights ? terrain(kColumns, kRows) : point_grid(kColumns, kRows);
    const Array weights(random_numbers(kColumns * kRows, 0.6, 1.6, 7), {kRows, kColumns});
    const auto add = [&](std::string_view name, Scene scene) {
      all.push_back({fmt::format("{} {}", name, heights ? "heights" : "points"), std::move(scene)});
    };
    add("tensor", {{"values", values}, {"tension", 2}});
    add("coons", tensioned_network("coons", values));
    add("coons-bicubic", tensioned_network("coons-bicubic", values));
    const Scene spline{{"scheme", "nurbs"}, {"points", values}, {"degree", std::vector{3.0, 2.0}}};
    add("b-spline", spline);
    add("nurbs", Scene(spline).set("weights", weights));
    add("nurbs of degree 5", Scene(spline).set("weights", weights).set("degree", std::vector{5.0, 5.0}));
    add("tensor with local tension",
        {{"values", values},
         {"local", std::vector<Scene>{{{"patch", std::vector{2.0, 3.0}}, {"tension", 1.5}}}}});
    add("quintic", tensioned_network("quintic", values));
    add("blend", {{"scheme", "blend"}, {"values", values}});
  }
  all.push_back({"tensor with a hole", {{"values", with_hole(terrain(kColumns, kRows))}}});
  all.push_back({"quintic curve",
                 {{"scheme", "quintic-curve"}, {"values", random_numbers(6, 0, 1, 8)}, {"tension", 2}}});
  all.push_back(
      {"nurbs curve", {{"scheme", "nurbs"}, {"points", Array(random_numbers(12, 0, 1, 8), {6, 2})}}});
  return all;
}

/// The greatest difference, over the greatest size. Infinite if the two disagree on what is missing.
template <class T>
double relative_difference(const std::vector<T>& found, const std::vector<T>& expected) {
  double difference = 0;
  double size = std::numeric_limits<double>::min();
  for (std::size_t k = 0; k < found.size(); ++k) {
    if (std::isnan(found[k]) != std::isnan(expected[k])) {
      return std::numeric_limits<double>::infinity();
    }
    difference = std::fmax(difference, std::abs(found[k] - expected[k]));
    size = std::fmax(size, std::abs(expected[k]));
  }
  return difference / size;
}

template <class T, class Sites>
double compare(const Surface& surface, const Sites& sites, std::size_t samples, Device gpu) {
  using enum Field;
  using Sets = std::vector<std::vector<Field>>;
  const Sets sets =
      surface.is_curve()
          ? Sets{{value}, {dx}, {value, dx, dxx, curvature}}
          : Sets{{value}, {dxy}, {value, normal}, {value, dx, dy, dxx, dxy, dyy, normal, gaussian, mean}};
  double worst = 0;
  for (const std::vector<Field>& fields : sets) {
    const auto sample = [&](Device device) {
      std::vector<std::vector<T>> numbers(fields.size());
      std::vector<Output> outputs;
      for (std::size_t k = 0; k < fields.size(); ++k) {
        numbers[k].resize(samples * surface.components(fields[k]));
        outputs.emplace_back(fields[k], numbers[k]);
      }
      surface.sample(sites, outputs, {.device = device});
      return numbers;
    };
    const auto found = sample(gpu);
    const auto expected = sample(Device::cpu());
    for (std::size_t k = 0; k < fields.size(); ++k) {
      worst = std::max(worst, relative_difference(found[k], expected[k]));
    }
  }
  return worst;
}

template <class T>
void check(const TestSurface& test, Device gpu, const std::function<void(const CheckResult&)>& report) {
  const bool single = sizeof(T) == sizeof(float);
  const auto tell = [&](std::string_view how, double difference) {
    // Second derivatives lose about two digits to cancellation.
    report({fmt::format("{}, {}, {}", test.name, how, single ? "f32" : "f64"), difference,
            single ? 2e-4 : 1e-11});
  };
  const Surface surface(test.scene);
  // Wider than a warp's share of a row, and with samples on the knots.
  const Grid grid = Grid::even(20 * (kColumns - 1) + 1, surface.is_curve() ? 1 : 3 * (kRows - 1) + 1);
  tell("dense", compare<T>(surface, grid, grid.x.size() * grid.y.size(), gpu));

  constexpr std::size_t kPoints = 300;
  const std::vector<double> x =
      random_numbers(kPoints, surface.domain(Axis::x).from, surface.domain(Axis::x).to, 9);
  const std::vector<double> y =
      random_numbers(kPoints, surface.domain(Axis::y).from, surface.domain(Axis::y).to, 10);
  tell("scattered", compare<T>(surface, Points{x.data(), y.data(), kPoints}, kPoints, gpu));

  if (surface.dimension() == 1) {
    const auto range = [&](Device device) {
      const Interval ends =
          surface.range(grid, Field::value, single ? Precision::f32 : Precision::f64, {.device = device});
      return std::vector{ends.from, ends.to};
    };
    tell("range", relative_difference(range(gpu), range(Device::cpu())));
  }

  // Each of these takes a kernel of its own. The share of convex samples is a count, which rounding may tip.
  using enum Measure;
  double worst = 0;
  for (const std::vector<Measure>& measures :
       {std::vector{min, max, overshoot}, {min, max, overshoot, area, energy}}) {
    const auto measured = [&](Device device) {
      return sweep(test.scene, {}, grid, {measures, {}, single ? Precision::f32 : Precision::f64, {device}})
          .settings[0];
    };
    const Setting found = measured(gpu);
    const Setting expected = measured(Device::cpu());
    const auto heights = [](const Setting& of) { return std::vector{of[min], of[max], of[overshoot]}; };
    worst = std::max({worst, relative_difference(heights(found), heights(expected)),
                      relative_difference<double>({found[area]}, {expected[area]}),
                      relative_difference<double>({found[energy]}, {expected[energy]})});
  }
  tell("measures", worst);
}

}  // namespace

void check_against_cpu(Device gpu, const std::function<void(const CheckResult&)>& report) {
  if (gpu.kind != Device::Kind::cuda) {
    throw Error(fmt::format("the check compares a GPU with the CPU, and {} names none", gpu.name()));
  }
  for (const TestSurface& test : test_surfaces()) {
    check<float>(test, gpu, report);
    check<double>(test, gpu, report);
  }
}

}  // namespace taut
