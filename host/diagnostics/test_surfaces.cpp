#include "diagnostics/test_surfaces.hpp"

#include <cmath>
#include <random>

namespace taut::diagnostics {

std::vector<double> random_numbers(std::size_t count, double low, double high, std::uint64_t seed) {
  std::mt19937_64 bits(seed);  // The standard fixes this sequence, but not what a distribution makes of it.
  std::vector<double> numbers(count);
  for (double& number : numbers) {
    number = low + (high - low) * 0x1p-53 * static_cast<double>(bits() >> 11U);
  }
  return numbers;
}

Array terrain(std::size_t nx, std::size_t ny) {
  std::vector<double> heights = random_numbers(nx * ny, -0.2, 0.2, 1);
  for (std::size_t j = 0; j < ny; ++j) {
    const double swell = std::cos(0.37 * static_cast<double>(j));
    for (std::size_t i = 0; i < nx; ++i) {
      heights[j * nx + i] += 2 + swell * std::sin(0.29 * static_cast<double>(i) + swell);
    }
  }
  return Array(std::move(heights), {ny, nx});
}

Array point_grid(std::size_t nx, std::size_t ny) {
  const Array heights = terrain(nx, ny);
  std::vector<double> points = random_numbers(nx * ny * 3, -0.1, 0.1, 2);
  for (std::size_t j = 0; j < ny; ++j) {
    for (std::size_t i = 0; i < nx; ++i) {
      double* point = &points[(j * nx + i) * 3];
      point[0] += static_cast<double>(i);
      point[1] += static_cast<double>(j);
      point[2] = heights(j, i);
    }
  }
  return Array(std::move(points), {ny, nx, 3});
}

std::vector<float> smooth_warp(std::size_t columns, std::size_t rows, double last) {
  const auto centred = [](std::size_t index, std::size_t count) {
    return 2 * static_cast<double>(index) / static_cast<double>(count - 1) - 1;
  };
  std::vector<float> positions(2 * rows * columns);
  for (std::size_t j = 0; j < rows; ++j) {
    for (std::size_t i = 0; i < columns; ++i) {
      const double u = centred(i, columns);
      const double v = centred(j, rows);
      positions[j * columns + i] =
          static_cast<float>(last * (0.5 + 0.39 * u - 0.08 * v + 0.02 * std::sin(5 * v)));
      positions[(rows + j) * columns + i] =
          static_cast<float>(last * (0.5 + 0.08 * u + 0.39 * v + 0.02 * std::sin(4 * u)));
    }
  }
  return positions;
}

Scene tensioned_network(const char* scheme, const Array& values) {
  const std::size_t ny = values.shape()[0];
  const std::size_t nx = values.shape()[1];
  return {{"scheme", scheme},
          {"values", values},
          {"tension_x", Array(random_numbers(ny * (nx - 1), 1, 5, 3), {ny, nx - 1})},
          {"tension_y", Array(random_numbers((ny - 1) * nx, 1, 5, 4), {ny - 1, nx})}};
}

Scene rational_surface(std::size_t nx, std::size_t ny, int degree) {
  return {{"scheme", "nurbs"},
          {"degree", degree},
          {"points", point_grid(nx, ny)},
          {"weights", Array(random_numbers(nx * ny, 0.6, 1.6, 5), {ny, nx})}};
}

}  // namespace taut::diagnostics
