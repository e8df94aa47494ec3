#include "diagnostics/benchmark_cases.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/format_number.hpp"
#include "base/precision_name.hpp"
#include "diagnostics/test_surfaces.hpp"
#include "taut/lattice.hpp"

namespace taut::diagnostics {
namespace {

using MakeScene = std::function<Scene(std::size_t nodes)>;

MakeScene hills(const Scene& keys = {}) {
  return [keys](std::size_t n) { return Scene(keys).set("values", terrain(n, n)); };
}

MakeScene tensioned_hills(const char* scheme) {
  return [scheme](std::size_t n) { return tensioned_network(scheme, terrain(n, n)); };
}

MakeScene rational_hills(int degree) {
  return [degree](std::size_t n) { return rational_surface(n, n, degree); };
}

MakeScene wave(const char* scheme, const char* key = "values") {
  return [=](std::size_t n) { return Scene{{"scheme", scheme}, {key, random_numbers(n * n, 0, 1, 11)}}; };
}

std::vector<std::pair<std::string, MakeScene>> every_surface() {
  const std::vector<Scene> local{{{"patch", std::vector{2.0, 3.0}}, {"tension", 1.5}}};
  return {{"tensor", hills({{"tension", 2}})},
          {"tensor-spline", hills({{"slopes", "spline"}})},
          {"tensor-monotone", hills({{"slopes", "monotone"}})},
          {"tensor-local", hills({{"local", local}})},
          {"tensor-points",
           [](std::size_t n) {
             return Scene{{"values", point_grid(n, n)}};
           }},
          {"coons", tensioned_hills("coons")},
          {"coons-bicubic", tensioned_hills("coons-bicubic")},
          {"network", hills({{"scheme", "network"}})},
          {"quintic", tensioned_hills("quintic")},
          {"blend", hills({{"scheme", "blend"}})},
          {"three-point", hills({{"scheme", "three-point"}, {"alpha", 2}})},
          {"nurbs", rational_hills(3)},
          {"nurbs-degree-7", rational_hills(7)}};
}

std::vector<Field> derived_fields(const Surface& surface) {
  using enum Field;
  if (surface.is_curve()) {
    return {dx, dxx, curvature};
  }
  return {dx, dy, dxx, dxy, dyy, normal, gaussian, mean};
}

}  // namespace

std::vector<BenchCase> usual_cases() {
  using enum BenchCase::Kind;
  using enum Field;
  return {
      {"tensor-16x", hills(), 512, 8192, 8192},
      {"tensor-16x-built", hills(), 512, 8192, 8192, {value}, built},
      {"tensor-8x-built", hills(), 1024, 8192, 8192, {value}, built},
      {"tensor-4x", hills(), 2048, 8192, 8192},
      {"tensor-4x-built", hills(), 2048, 8192, 8192, {value}, built},
      {"tensor-2x-built", hills(), 4096, 8192, 8192, {value}, built},
      {"tensor-odd", hills(), 512, 8177, 8177},
      {"tensor-normals", hills(), 256, 4096, 4096, {value, normal}},
      {"tensor-curvature", hills(), 256, 4096, 4096, {gaussian, mean}},
      {"coons-16x", tensioned_hills("coons"), 512, 8192, 8192},
      {"coons-bicubic-16x", tensioned_hills("coons-bicubic"), 512, 8192, 8192},
      {"nurbs-normals", rational_hills(3), 16, 4096, 4096, {value, normal}},
      {"scattered", hills(), 512, 10000, 1000, {value}, scattered},
      {"warp", hills(), 512, 3072, 3072, {value}, warp},
      {"batch", hills(), 32, 125, 125, {value}, stack},
      {.name = "latency", .scene = hills(), .nodes = 16, .columns = 61, .rows = 61, .calls = 200},
      {"sweep", hills(), 64, 1024, 1024, {value}, sweep},
      {"fill-prefetched", hills(), 2, 8192, 8192, {value}, prefetched_fill},
  };
}

std::vector<BenchCase> further_cases() {
  using enum BenchCase::Kind;
  using enum Field;
  constexpr double kSeconds = 0.1;
  std::vector<BenchCase> cases;
  for (const Precision precision : {Precision::f32, Precision::f64}) {
    const auto add = [&](std::string_view name, std::string_view what, BenchCase one) {
      one.name = fmt::format("{}/{}/{}", name, what, name_of(precision));
      one.precision = precision;
      one.seconds = kSeconds;
      cases.push_back(std::move(one));
    };
    for (const auto& [name, scene] : every_surface()) {
      for (const Field field : {value, dx, dy, dxx, dxy, dyy, normal, gaussian, mean}) {
        add(name, name_of(field), {"", scene, 257, 4096, 4096, {field}});
      }
      add(name, "odd", {"", scene, 257, 4093, 4093});
      add(name, "scattered", {"", scene, 257, 1000, 1000, {value}, scattered});
      add(name, "built", {"", scene, 1024, 1024, 1024, {value}, built});
    }
    for (const auto& [name, scene] : {std::pair("cubic-curve", wave("cubic-curve")),
                                      {"quintic-curve", wave("quintic-curve")},
                                      {"nurbs-curve", wave("nurbs", "points")}}) {
      for (const Field field : {value, dx, dxx, curvature}) {
        add(name, name_of(field), {"", scene, 32, 1U << 21U, 1, {field}});
      }
    }
  }
  // 3238² is ten times 1024². Rates that stay level show time growing in line.
  for (const auto& [name, side] : {std::pair("1x", 1024U), {"10x", 3238U}}) {
    cases.push_back({fmt::format("growth/samples/{}", name), hills(), 256, 4 * side, 4 * side});
    cases.push_back(
        {fmt::format("growth/nodes/{}", name), hills(), 2 * side, 2 * side, 2 * side, {value}, built});
  }
  return cases;
}

std::vector<BenchCase> input_cases(const Scene& scene, bool every_field, const Run& run) {
  using enum BenchCase::Kind;
  constexpr double kMostNumbers = 0x1p29;  // 2 GiB in f32.
  const Surface surface(scene, run.threads);
  const auto surfaces = static_cast<double>(surface.count());
  const MakeScene whole = [scene](std::size_t /*nodes*/) { return scene; };
  std::vector<BenchCase> cases;
  for (const double scale : {16, 8, 4, 2}) {
    const Grid sites = Lattice{.scale = scale}.on(surface);
    const std::string name = fmt::format("input-{:g}x", scale);
    const double samples = surfaces * static_cast<double>(sites.x.size() * sites.y.size());
    if (samples * static_cast<double>(surface.dimension()) <= kMostNumbers) {
      cases.push_back({name, whole, 0, sites.x.size(), sites.y.size()});
      cases.push_back({name + "-built", whole, 0, sites.x.size(), sites.y.size(), {Field::value}, built});
    } else if (run.notify) {
      run.notify(
          fmt::format("{} is left out, as it would hold {} samples at once", name, format_si(samples)));
    }
  }
  // However few or many its nodes are, these have enough samples to time.
  const double each = std::max(0x1p24 / surfaces, 4.0);
  const auto columns = static_cast<std::size_t>(surface.is_curve() ? each / 8 + 2 : std::sqrt(each));
  const std::size_t rows = surface.is_curve() ? 1 : columns;
  cases.push_back({"input-dense", whole, 0, columns, rows});
  for (const Field field : every_field ? derived_fields(surface) : std::vector<Field>()) {
    cases.push_back({fmt::format("input-{}", name_of(field)), whole, 0, columns, rows, {field}});
  }
  const MakeScene first = [one = surface[0].scene()](std::size_t /*nodes*/) { return one; };
  cases.push_back({"input-scattered", first, 0, 2000, 2000, {Field::value}, scattered});
  return cases;
}

bool scaled_by_default(const BenchCase& work) {
  constexpr std::string_view kNames[] = {"tensor-16x", "tensor-4x-built", "warp", "input-dense",
                                         "input-scattered"};
  return std::ranges::count(kNames, work.name) > 0;
}

std::vector<BenchCase> scaling_cases(const std::vector<BenchCase>& cases, unsigned most_threads) {
  constexpr double kSeconds = 0.4;
  std::vector<BenchCase> scaled;
  for (const BenchCase& work : cases) {
    const auto add = [&](std::string_view what, std::size_t number) -> BenchCase& {
      BenchCase& one = scaled.emplace_back(work);
      one.name = fmt::format("{}/{}/{}", work.name, what, number);
      one.seconds = std::min(work.seconds, kSeconds);
      return one;
    };
    for (unsigned threads = 1; threads < most_threads; threads *= 2) {
      add("threads", threads).threads = threads;
    }
    add("threads", most_threads).threads = most_threads;
    for (const std::size_t shrink : {32, 16, 8, 4, 2, 1}) {
      add("shrink", shrink).shrink = shrink;
    }
  }
  return scaled;
}

}  // namespace taut::diagnostics
