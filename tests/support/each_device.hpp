#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <functional>
#include <limits>
#include <random>
#include <string>
#include <vector>

#include "taut/measures.hpp"
#include "taut/surface.hpp"

namespace taut::test {

using Numbers = std::vector<double>;

constexpr double kNaN = std::numeric_limits<double>::quiet_NaN();

/// A GPU, or the CPU with one of its instruction sets.
struct TestDevice {
  std::string name;
  Device device;
  std::int64_t simd_target = 0;
};

inline std::ostream& operator<<(std::ostream& out, const TestDevice& test_device) {
  return out << test_device.name;
}

std::vector<TestDevice> test_devices();

class OnEachDevice : public testing::TestWithParam<TestDevice> {
 protected:
  void SetUp() override;
  void TearDown() override;

  /// Every call of a test takes these.
  taut::Run options;

  /// The fields, from one call. What the call leaves unwritten stays at -777.
  [[nodiscard]] std::vector<Numbers> sample_fields(const Surface& surface, const Grid& grid,
                                                   const std::vector<Field>& fields,
                                                   Precision precision) const;
  [[nodiscard]] std::vector<Numbers> scatter_fields(const Surface& surface, const Numbers& x,
                                                    const Numbers& y, const std::vector<Field>& fields,
                                                    Precision precision) const;

  [[nodiscard]] Numbers sample(const Surface& surface, const Grid& grid, Field field = Field::value,
                               Precision precision = Precision::f64) const {
    return sample_fields(surface, grid, {field}, precision)[0];
  }
  /// One sample, which the dense and the scattered kernel must agree on.
  [[nodiscard]] Numbers at(const Surface& surface, double x, double y, Field field = Field::value) const;
};

class Random {
 public:
  explicit Random(unsigned seed) : bits_(seed) {}

  double number(double low, double high) { return std::uniform_real_distribution(low, high)(bits_); }
  std::size_t count(std::size_t low, std::size_t high) {
    return std::uniform_int_distribution(low, high)(bits_);
  }
  Numbers numbers(std::size_t count, double low, double high);
  Array array(const Array::Shape& shape, double low, double high);
  /// Uneven and ascending.
  Numbers axis(std::size_t count);

 private:
  std::mt19937 bits_;
};

/// [y][x] heights.
Array tabulated(const Numbers& x, const Numbers& y, const std::function<double(double, double)>& height);
Numbers counting(std::size_t count);
Grid listed(const Numbers& x, const Numbers& y);

/// Within `tolerance` times the greatest expected size, or times 1 if that is more. NaN matches only NaN.
testing::AssertionResult near(const Numbers& found, const Numbers& expected, double tolerance);
/// Whether `work` throws an Error whose message holds all these words.
testing::AssertionResult refuses(const std::function<void()>& work, const std::vector<std::string>& words);

/// The unit sphere as nine by five rational biquadratic points, with its poles on the z axis.
Scene sphere();

}  // namespace taut::test
