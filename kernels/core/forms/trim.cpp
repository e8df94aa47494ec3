#include "core/forms/trim.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace taut::kernels {

TrimTable::TrimTable(std::span<const std::vector<std::array<double, 2>>> loops, TrimAxis x, TrimAxis y)
    : x_(x), y_(y) {
  struct Reach {
    int edge;
    double low;
    double high;
  };
  std::vector<Reach> reaches;
  double heights = 0;
  for (const auto& loop : loops) {
    for (std::size_t k = 0; k <= loop.size(); ++k) {
      const auto [corner_x, corner_y] = loop[k % loop.size()];
      corners_.insert(corners_.end(), {(corner_x - x.origin) * x.scale, (corner_y - y.origin) * y.scale});
      if (k == 0) {
        continue;
      }
      const auto [low, high] = std::minmax(corners_.end()[-3], corners_.back());
      const Reach reach{static_cast<int>(corners_.size() / 2) - 2, std::max(low - 2 * kTrimSlack, 0.0),
                        std::min(high + 2 * kTrimSlack, 1.0)};
      if (reach.low <= reach.high) {
        reaches.push_back(reach);
        heights += reach.high - reach.low;
      }
    }
  }
  // With this many bands an edge is listed three times or so, however long the edges are.
  const TrimView cut{.bands = 1 + static_cast<int>(static_cast<double>(reaches.size()) / (heights + 1))};
  const auto for_each_listing = [&](auto take) {
    for (const Reach& reach : reaches) {
      for (int band = cut.band_of(reach.low); band <= cut.band_of(reach.high); ++band) {
        take(band, reach.edge);
      }
    }
  };
  starts_.resize(cut.bands + 1);
  for_each_listing([&](int band, int /*edge*/) { ++starts_[band]; });
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  edges_.resize(starts_.back());
  for_each_listing([&](int band, int edge) { edges_[--starts_[band]] = edge; });
}

}  // namespace taut::kernels
