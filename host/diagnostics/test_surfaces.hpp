// Made-up scenes, the same on every machine, for benchmarks and checks.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "taut/scene.hpp"

namespace taut::diagnostics {

/// Evenly spread between `low` and `high`.
std::vector<double> random_numbers(std::size_t count, double low, double high, std::uint64_t seed);

/// [ny][nx] heights: hills, with some roughness.
Array terrain(std::size_t nx, std::size_t ny);
/// [ny][nx][3] points near those hills.
Array point_grid(std::size_t nx, std::size_t ny);

/// The x of each pixel of an image, and then each y, under a turn and a ripple that stay within 0 to `last`.
std::vector<float> smooth_warp(std::size_t columns, std::size_t rows, double last);

/// Hills under a Coons scheme, with a different tension on every edge.
Scene tensioned_network(const char* scheme, const Array& values);
/// Hills as a rational B-spline.
Scene rational_surface(std::size_t nx, std::size_t ny, int degree);

}  // namespace taut::diagnostics
