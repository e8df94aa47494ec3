#pragma once

#include <algorithm>
#include <iterator>
#include <span>
#include <vector>

namespace taut::kernels::cpu {

/// Some columns of a grid, packed into one short row. Each range of them comes with a halo on both sides, so
/// that a pass along the packed row gives each wanted column its true neighbours:
///
///     columns   0 1 2 3 4 5 6 7 8 9 ... 40 41 42 43 44 45
///     wanted          x x x                     x  x
///     packed      1 2 3 4 5 6 7         40 41 42 43 44 45
class NodeWindow {
 public:
  static constexpr int kHalo = 2;

  struct Segment {
    int column;  ///< The first, which may lie before the grid.
    int count;
    int packed;
  };

  void clear() { segments_.clear(); }
  /// The columns from `first` to `last`. Each call starts no earlier than the one before.
  void add(int first, int last) {
    if (!segments_.empty() && first - kHalo <= segments_.back().column + segments_.back().count) {
      segments_.back().count = std::max(segments_.back().count, last + kHalo + 1 - segments_.back().column);
    } else {
      segments_.push_back({first - kHalo, last - first + 1 + 2 * kHalo, size()});
    }
  }

  [[nodiscard]] std::span<const Segment> segments() const { return segments_; }
  [[nodiscard]] int size() const {
    return segments_.empty() ? 0 : segments_.back().packed + segments_.back().count;
  }

  [[nodiscard]] int packed_index(int column) const {
    const Segment& segment = *std::prev(std::ranges::upper_bound(segments_, column, {}, &Segment::column));
    return segment.packed + column - segment.column;
  }
  [[nodiscard]] int column_at(int packed) const {
    const Segment& segment = *std::prev(std::ranges::upper_bound(segments_, packed, {}, &Segment::packed));
    return segment.column + packed - segment.packed;
  }

 private:
  std::vector<Segment> segments_;
};

}  // namespace taut::kernels::cpu
