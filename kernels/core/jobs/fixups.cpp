#include "core/jobs/fixups.hpp"

#include <oneapi/tbb/parallel_for.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <string_view>

#include "core/forms/choose.hpp"
#include "core/forms/point.hpp"

namespace taut::kernels {
namespace {

/// The coordinate that a dense kernel uses for a knot.
SpanCoord on_knot(const Knots& knots, int knot) {
  return knot < knots.spans() ? SpanCoord{knot, 0} : SpanCoord{knot - 1, 1};
}

/// The sites of each row, as one sorted list.
std::vector<FixupSite> in_order(std::vector<std::vector<FixupSite>>& rows) {
  tbb::parallel_for(std::size_t{0}, rows.size(), [&](std::size_t j) { std::ranges::sort(rows[j]); });
  std::vector<FixupSite> sites;
  for (const std::vector<FixupSite>& row : rows) {
    sites.insert(sites.end(), row.begin(), row.end());
  }
  if (!std::ranges::is_sorted(sites)) {
    std::ranges::sort(sites);
  }
  sites.erase(std::unique(sites.begin(), sites.end()), sites.end());
  return sites;
}

/// The first channel's value at each node of a row.
template <class T>
void load_node_row(const Form<T>& form, int row, T* to) {
  if (form.layout == NetLayout::none) {
    form.values.load(row, 0, form.x.spans() + 1, to);
    return;
  }
  const LayerView<T> net = form.view().base;
  const SpanCoord y = on_knot(form.y, row);
  for (int i = 0; i <= form.x.spans(); ++i) {
    const SpanCoord x = on_knot(form.x, i);
    to[i] = corner(net, 0, x.span, x.t == 1, y.span, y.t == 1);
  }
}

using MissingFlags = std::vector<std::uint8_t>;

/// Of row j, from which nodes are missing below it, on it and above it.
void find_rims(const std::array<MissingFlags, 3>& near, int j, bool last_row, std::vector<FixupSite>& found) {
  const int columns = static_cast<int>(near[1].size());
  const auto is_whole = [&](int i, int lower) {
    return (near[lower][i] | near[lower][i + 1] | near[lower + 1][i] | near[lower + 1][i + 1]) == 0;
  };
  // The nodes that exist, but whose cell does not: the one that a dense kernel takes them from.
  const std::uint8_t* here = near[1].data();
  const std::uint8_t* other = near[last_row ? 0 : 2].data();
  MissingFlags on_rim(columns);
  for (int i = 0; i + 1 < columns; ++i) {
    on_rim[i] = (here[i] ^ 1U) & (here[i + 1] | other[i] | other[i + 1]);
  }
  on_rim.back() = here[columns - 1] == 0 && !is_whole(columns - 2, last_row ? 0 : 1) ? 1 : 0;

  const std::string_view flags(reinterpret_cast<const char*>(on_rim.data()), columns);
  for (std::size_t next = flags.find('\1'); next < flags.size(); next = flags.find('\1', next + 1)) {
    const auto i = static_cast<int>(next);
    found.push_back({2 * j, 2 * i});
    if (!last_row && i + 1 < columns && j > 0 && is_whole(i, 0)) {
      found.push_back({2 * j, 2 * i + 1});
    }
    if (!last_row && i + 1 < columns && i > 0 && is_whole(i - 1, 1)) {
      found.push_back({2 * j + 1, 2 * i});
    }
  }
}

/// Calls `look(i, j, found)` for every node, a row to a thread, and gathers what it found.
template <class T, class Look>
std::vector<FixupSite> search_nodes(const Form<T>& form, Look look) {
  std::vector<std::vector<FixupSite>> rows(form.y.spans() + 1);
  tbb::parallel_for(0, form.y.spans() + 1, [&](int j) {
    for (int i = 0; i <= form.x.spans(); ++i) {
      look(i, j, rows[j]);
    }
  });
  return in_order(rows);
}

/// As a FixupSite counts it, or -1 for a missing sample.
int position_of(SpanCoord coord) {
  return std::isnan(coord.t) ? -1 : 2 * coord.span + (coord.t == 0 ? 0 : coord.t == 1 ? 2 : 1);
}

/// Those of the sorted sites that lie between the lowest and the highest of these rows.
std::span<const FixupSite> between_rows(std::span<const FixupSite> sites, std::span<const SpanCoord> rows) {
  const auto [lowest, highest] = std::ranges::minmax(rows, {}, position_of);
  return {std::ranges::lower_bound(sites, position_of(lowest), {}, &FixupSite::y),
          std::ranges::upper_bound(sites, position_of(highest), {}, &FixupSite::y)};
}

}  // namespace

template <class T>
std::vector<FixupSite> rims_of_holes(const Form<T>& form) {
  if (!form.holes) {
    return {};
  }
  const int columns = form.x.spans() + 1;
  const int rows = form.y.spans() + 1;
  std::vector<std::vector<FixupSite>> found(rows);
  tbb::parallel_for(tbb::blocked_range<int>(0, rows, 16), [&](const tbb::blocked_range<int>& band) {
    std::vector<T> values(columns);
    const auto flags_of = [&](int row) {
      load_node_row(form, std::clamp(row, 0, rows - 1), values.data());
      MissingFlags missing(columns);
      std::ranges::transform(values, missing.begin(), [](T value) { return std::isnan(value); });
      return missing;
    };
    std::array<MissingFlags, 3> near{{{}, flags_of(band.begin() - 1), flags_of(band.begin())}};
    for (int j = band.begin(); j < band.end(); ++j) {
      near = {std::move(near[1]), std::move(near[2]), flags_of(j + 1)};
      find_rims(near, j, j + 1 == rows, found[j]);
    }
  });
  return in_order(found);
}

template <class T>
std::vector<FixupSite> collapsed_edges(const Form<T>& form) {
  if (form.dimension != 3) {
    return {};
  }
  const FormView<T> view = form.view();
  // An edge that has collapsed has no area at its ends, so looking at the nodes finds it.
  return search_nodes(form, [&](int i, int j, std::vector<FixupSite>& found) {
    SpanCoord x = on_knot(form.x, i);
    SpanCoord y = on_knot(form.y, j);
    const auto has_no_area = [&](auto capacity) {
      return is_small(surface_jet_at<1, 3, capacity>(view, x, y).area(), kCollapsed<T>,
                      area_at_middle<capacity>(view, x.span, y.span));
    };
    if ((!view.holes || find_whole_cell(view.base, x, y)) &&
        (view.is_compact() ? has_no_area(Constant<kCompactOrder>()) : has_no_area(Constant<kMaxOrder>()))) {
      found.insert(
          found.end(),
          {{2 * j - 1, 2 * i}, {2 * j, 2 * i - 1}, {2 * j, 2 * i}, {2 * j, 2 * i + 1}, {2 * j + 1, 2 * i}});
    }
  });
}

FixupTable::SortedAxis::SortedAxis(std::span<const SpanCoord> its_coords)
    : coords(its_coords), starts(position_of(std::ranges::max(coords, {}, position_of)) + 2) {
  // A counting sort. Each start begins as its position's end, and comes down as the samples are placed.
  for (const SpanCoord coord : coords) {
    if (position_of(coord) >= 0) {
      ++starts[position_of(coord)];
    }
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  samples.resize(starts.back());
  for (auto index = static_cast<std::uint32_t>(coords.size()); index-- > 0;) {
    if (position_of(coords[index]) >= 0) {
      samples[--starts[position_of(coords[index])]] = index;
    }
  }
}

bool FixupTable::SortedAxis::has_samples_at(int position) const {
  return position >= 0 && position + 1 < std::ssize(starts) && starts[position] < starts[position + 1];
}

FixupTable::FixupTable(std::span<const FixupSite> sites, std::span<const SpanCoord> x,
                       std::span<const SpanCoord> y) {
  if (sites.empty()) {
    return;
  }
  x_ = SortedAxis(x);
  y_ = SortedAxis(y);
  std::ranges::copy_if(between_rows(sites, y), std::back_inserter(sites_), [this](FixupSite site) {
    return x_.has_samples_at(site.x) && y_.has_samples_at(site.y);
  });
}

FixupView FixupTable::near_rows(std::size_t first, std::size_t count) const {
  if (empty()) {
    return {};
  }
  FixupView near = view(kInHostMemory);
  const std::span<const FixupSite> sites = between_rows(sites_, y_.coords.subspan(first, count));
  near.sites = sites.data();
  near.count = sites.size();
  return near;
}

template std::vector<FixupSite> rims_of_holes(const Form<float>&);
template std::vector<FixupSite> rims_of_holes(const Form<double>&);
template std::vector<FixupSite> collapsed_edges(const Form<float>&);
template std::vector<FixupSite> collapsed_edges(const Form<double>&);

}  // namespace taut::kernels
