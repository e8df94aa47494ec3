// A patch depends on its column's α and its row's β alone. So with every β fixed, each α can be chosen
// independently, and vice versa. The search alternates between them, starting from the best common β.

#include <algorithm>
#include <numbers>

#include "base/parallel.hpp"
#include "schemes/surfaces/three_point/convex.hpp"
#include "schemes/surfaces/three_point/curvature_probe.hpp"

namespace taut::scheme {
namespace {

constexpr int kCoarsePerDecade = 4;
constexpr int kCoarseCandidates = 2 * kConvexDecades * kCoarsePerDecade + 1;
constexpr int kRounds = 4;
/// The samples of one pass over all strips, and the least and the most for one strip.
constexpr int kSamples = 1 << 16;
constexpr int kMinSamplesPerStrip = 256;
constexpr int kMaxSamplesPerStrip = 2048;

/// The convex area of a strip, for each candidate in order of rank.
using ConvexAreas = std::array<double, kCoarseCandidates>;

/// The samples form a golden-ratio lattice, so that no two are equally far from the strip's edge: at a small
/// parameter, the part that is not convex is a thin band there.
std::vector<ConvexAreas> convex_areas(const GridData& data, int axis, const std::vector<double>& held) {
  const kernels::Knots& own = (axis == 0 ? data.x : data.y).knots();
  const kernels::Knots& other = (axis == 0 ? data.y : data.x).knots();
  const int samples = std::clamp(kSamples / own.spans(), kMinSamplesPerStrip, kMaxSamplesPerStrip);
  std::array<double, kCoarseCandidates> candidates{};
  for (int rank = 0; rank < kCoarseCandidates; ++rank) {
    candidates[rank] = std::pow(10, ranked_logarithm(rank, kCoarsePerDecade));
  }
  std::vector<ConvexAreas> areas(own.spans());
  parallel_for(own.spans(), [&](int strip) {
    for (int k = 0; k < samples; ++k) {
      std::array<kernels::SpanCoord, 2> coords;
      coords[axis] = {strip, std::fmod((k + 0.5) * std::numbers::phi, 1)};
      coords[1 - axis] = kernels::locate(other.view(), (k + 0.5) / samples * other.offsets().back(), true);
      const CurvatureProbe probe(data, coords, axis, held[coords[1 - axis].span]);
      for (int rank = 0; rank < kCoarseCandidates; ++rank) {
        areas[strip][rank] += probe.sign(candidates[rank]) >= 0 ? own.width(strip) : 0;
      }
    }
  });
  return areas;
}

/// Of equal areas, the candidate nearest 1 wins.
double best_of(const ConvexAreas& areas) {
  return std::pow(10, ranked_logarithm(static_cast<int>(std::ranges::max_element(areas) - areas.begin()),
                                       kCoarsePerDecade));
}

double best_common_beta(const GridData& data) {
  double best = 1;
  double largest = -1;
  for (int rank = 0; rank <= 2 * kConvexDecades; ++rank) {
    const double beta = std::pow(10, ranked_logarithm(rank, 1));
    double area = 0;
    for (const ConvexAreas& strip : convex_areas(data, 0, std::vector<double>(data.y.spans(), beta))) {
      area += std::ranges::max(strip);
    }
    best = area > largest ? beta : best;
    largest = std::max(largest, area);
  }
  return best;
}

}  // namespace

StripParameters most_convex(const GridData& data) {
  StripParameters chosen{std::vector<double>(data.x.spans()),
                         std::vector<double>(data.y.spans(), best_common_beta(data))};
  for (int turn = 0; turn < 2 * kRounds; ++turn) {
    const int axis = turn % 2;
    const std::vector<double> before = chosen[axis];
    std::ranges::transform(convex_areas(data, axis, chosen[1 - axis]), chosen[axis].begin(), best_of);
    if (chosen[axis] == before) {
      break;
    }
  }
  return chosen;
}

}  // namespace taut::scheme
