// Holds `continuity()` to the jumps of derivatives that are measured across patch borders.
#include <gtest/gtest.h>

#include <algorithm>
#include <set>
#include <string>

#include "schemes/derivative_jumps.hpp"
#include "schemes/support.hpp"
#include "taut/measures.hpp"
#include "taut/schemes.hpp"

namespace taut::test {
namespace {

/// Derivatives must agree up to the reported order, and jump at the next. Returns that order.
int checked_continuity(const Scene& scene) {
  const int reported = continuity(Surface(scene));
  const auto jumps = derivative_jumps(scene);
  for (int order = 0; order <= std::min(reported, kHighestOrder); ++order) {
    EXPECT_LT(jumps[order], kRoundingJump) << "order " << order << " of a surface reported as C" << reported;
  }
  if (reported != infinitely_smooth) {
    EXPECT_GT(jumps.at(reported + 1), kRealJump) << "the next order of a surface reported as C" << reported;
  }
  return reported;
}

/// With a = 1 it is x² on [0, 2]. Otherwise the second derivative steps from 2 to 2a at x = 1.
Scene two_parabolas(double a) {
  return {{"scheme", "cubic-curve"}, {"values", Numbers{0, 1, 3 + a}}, {"dx", Numbers{0, 2, 2 + 2 * a}}};
}

TEST(DerivativeJumps, AreThoseOfAKnownCurve) {
  const auto jumps = derivative_jumps(two_parabolas(4));
  EXPECT_LT(std::max({jumps[0], jumps[1], jumps[3]}), 1e-12);
  EXPECT_NEAR(jumps[2], (8.0 - 2) / 8, 1e-12);
}

TEST(ReportedContinuity, MatchesTheJumpsOfEveryScheme) {
  std::set<std::string> seen;
  for (const auto& [name, scene] : test_scenes()) {
    SCOPED_TRACE(name);
    checked_continuity(scene);
    seen.insert(*scene.find("scheme")->text());
  }
  EXPECT_EQ(seen.size(), schemes().size());
}

TEST(ReportedContinuity, MatchesTheJumpsForEveryKindOfSlopes) {
  for (const Scheme& scheme : schemes()) {
    const Parameter* slopes = scheme.find("slopes");
    if (slopes == nullptr) {
      continue;
    }
    const std::string name(scheme.name);
    for (const std::string_view kind : slopes->choices) {
      SCOPED_TRACE(name + ' ' + std::string(kind));
      Scene scene = (scheme.curve ? curve : grid)(name.c_str(), {{"slopes", std::string(kind)}});
      checked_continuity(scene);
      if (scheme.find("tension") != nullptr) {
        checked_continuity(scene.set("tension", 3));
      }
    }
  }
}

TEST(ReportedContinuity, MatchesTheJumpsAtEachOrderThatIsAskedFor) {
  for (int n = 0; n <= 6; ++n) {
    SCOPED_TRACE(n);
    EXPECT_EQ(checked_continuity(grid("network", {{"continuity", n}, {"slopes", "smooth"}})), n);
  }
  const Scene::Entry alpha{"alpha", random({5, 6}, 2, 0.2, 0.9)};
  for (int n = 0; n <= 4; ++n) {
    SCOPED_TRACE(n);
    checked_continuity(grid("blend", {alpha, {"continuity", n}}));
    checked_continuity(
        {{"scheme", "blend"}, {"base", "c-bspline"}, {"values", random({5, 6}, 1)}, {"continuity", n}});
    EXPECT_EQ(checked_continuity(grid("blend", {alpha, {"continuity", n}, {"base", "bezier"}})), n);
  }
}

TEST(ReportedContinuity, MatchesTheJumpsAtRepeatedKnots) {
  constexpr int kDegree = 5;
  for (std::size_t multiplicity = 1; multiplicity <= kDegree + 1; ++multiplicity) {
    SCOPED_TRACE(multiplicity);
    Numbers knots(kDegree + 1, 0);
    knots.insert(knots.end(), multiplicity, 1);
    knots.insert(knots.end(), kDegree + 1, 2.5);
    const std::size_t count = kDegree + 1 + multiplicity;
    checked_continuity({{"scheme", "nurbs"},
                        {"knots_x", knots},
                        {"points", random({count, 3}, 1)},
                        {"weights", random({count}, 2, 0.5, 2)}});
  }
}

TEST(ReportedContinuity, ExceedsTheSchemesPromiseOnlyWhereTheDataAllow) {
  EXPECT_EQ(checked_continuity(two_parabolas(1)), infinitely_smooth);
  EXPECT_EQ(checked_continuity(two_parabolas(1.001)), 1);
}

}  // namespace
}  // namespace taut::test
