#include "base/format_number.hpp"

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <cmath>
#include <random>

namespace taut::test {
namespace {

TEST(FormatNumber, AgreesWithFmtAtEveryMagnitude) {
  std::mt19937_64 random(5);
  std::uniform_real_distribution<double> fraction(-1, 1);
  for (int exponent = -25; exponent <= 25; ++exponent) {
    for (int k = 0; k < 100; ++k) {
      const double digits = k < 50 ? k - 25 : fraction(random);
      const double number = digits * std::pow(10, exponent);
      ASSERT_EQ(format_number(number), fmt::format("{}", number));
    }
  }
  EXPECT_EQ(format_number(NAN), "NaN");
}

TEST(FormatNumber, ThreeDigitsNeverRoundUpToAThousand) {
  EXPECT_EQ(format_si(999.4), "999");
  EXPECT_EQ(format_si(999.5), "1 k");
  EXPECT_EQ(format_si(67'108'864), "67.1 M");
  EXPECT_EQ(format_bytes(12), "12 bytes");
  EXPECT_EQ(format_bytes(1.5e9), "1.5 GB");
}

}  // namespace
}  // namespace taut::test
