// Dense kernels never branch on the data, so they get two kinds of sample wrong: those on the rim of a hole,
// which they take from the missing cell, and normals where a patch's edge has collapsed. Both lie on knot
// lines. A form's few such sites are found once, and their samples are done again as scattered points.
#pragma once

#include <compare>
#include <cstdint>
#include <span>
#include <vector>

#include "core/blocks.hpp"
#include "core/forms/form.hpp"
#include "core/forms/span_coord.hpp"

namespace taut::kernels {

/// A node or an edge. Its position along each axis is 2i for knot i, and 2i + 1 for the span after that knot.
struct FixupSite {
  int y = 0;
  int x = 0;
  auto operator<=>(const FixupSite&) const = default;  // NOLINT(modernize-use-nullptr): its hidden 0
};

/// Both are sorted.
template <class T>
std::vector<FixupSite> rims_of_holes(const Form<T>& form);
template <class T>
std::vector<FixupSite> collapsed_edges(const Form<T>& form);

/// The samples along one axis, by their positions: those at position p are samples[starts[p] .. starts[p +
/// 1]).
struct FixupAxisView {
  const std::uint32_t* starts = nullptr;
  const std::uint32_t* samples = nullptr;
  const SpanCoord* coords = nullptr;  ///< Of every sample.
};

struct FixupView {
  const FixupSite* sites = nullptr;
  std::size_t count = 0;
  FixupAxisView x;
  FixupAxisView y;

  /// Calls `take(row, column)` for the block's samples on a site: every `step`th of them, from `first` on.
  template <class Take>
  TAUT_HOST_DEVICE void for_each_sample(std::size_t site, const Block& block, unsigned first, unsigned step,
                                        Take take) const {
    const std::uint32_t* columns = x.starts + read(&sites[site].x);
    const std::uint32_t* rows = y.starts + read(&sites[site].y);
    const std::size_t width = read(columns + 1) - read(columns);
    for (std::size_t k = first; k < width * (read(rows + 1) - read(rows)); k += step) {
      const std::size_t row = read(y.samples + read(rows) + k / width);
      const std::size_t column = read(x.samples + read(columns) + k % width);
      if (row - block.row < block.rows && column - block.column < block.columns) {
        take(row, column);
      }
    }
  }
};

/// The sites that a grid has samples on. Its size does not depend on how many samples those are.
class FixupTable {
 public:
  /// It refers to the samples.
  FixupTable(std::span<const FixupSite> sites, std::span<const SpanCoord> x, std::span<const SpanCoord> y);

  [[nodiscard]] bool empty() const { return sites_.empty(); }

  /// `place(array)` says where the kernel will find each array.
  template <class Placement>
  [[nodiscard]] FixupView view(Placement place) const {
    return {place(sites_),
            sites_.size(),
            {place(x_.starts), place(x_.samples), place(x_.coords)},
            {place(y_.starts), place(y_.samples), place(y_.coords)}};
  }
  /// In host memory, and with only the sites that these rows may have samples on.
  [[nodiscard]] FixupView near_rows(std::size_t first, std::size_t count) const;

 private:
  struct SortedAxis {
    SortedAxis() = default;
    explicit SortedAxis(std::span<const SpanCoord> its_coords);
    [[nodiscard]] bool has_samples_at(int position) const;

    std::span<const SpanCoord> coords;
    std::vector<std::uint32_t> starts;
    std::vector<std::uint32_t> samples;
  };

  std::vector<FixupSite> sites_;
  SortedAxis x_;
  SortedAxis y_;
};

}  // namespace taut::kernels
