#include "core/fixups.hpp"

#include <oneapi/tbb/parallel_for.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/choose.hpp"

namespace taut::kernels {
namespace {

std::pair<int, int> in_order(const Seam& seam) { return {seam.y, seam.x}; }

/// The place that a dense kernel uses for a knot.
SpanCoord on_knot(const Knots& knots, int knot) {
  return knot < knots.spans() ? SpanCoord{knot, 0} : SpanCoord{knot - 1, 1};
}

/// Calls `look(i, j, found)` for every node, a row to a thread, and gathers what it found.
template <class T, class Look>
std::vector<Seam> search_nodes(const Form<T>& form, Look look) {
  std::vector<std::vector<Seam>> rows(form.y.spans() + 1);
  tbb::parallel_for(0, form.y.spans() + 1, [&](int j) {
    for (int i = 0; i <= form.x.spans(); ++i) {
      look(i, j, rows[j]);
    }
    std::ranges::sort(rows[j], {}, in_order);
  });
  std::vector<Seam> seams;
  for (const std::vector<Seam>& row : rows) {
    seams.insert(seams.end(), row.begin(), row.end());
  }
  if (!std::ranges::is_sorted(seams, {}, in_order)) {
    std::ranges::sort(seams, {}, in_order);
  }
  seams.erase(std::unique(seams.begin(), seams.end()), seams.end());
  return seams;
}

/// Each sample's number, sorted by its position as a Seam counts it.
std::vector<std::pair<int, std::uint32_t>> by_position(std::span<const SpanCoord> places) {
  std::vector<std::pair<int, std::uint32_t>> samples;
  for (std::uint32_t i = 0; i < places.size(); ++i) {
    if (const SpanCoord place = places[i]; !std::isnan(place.t)) {
      samples.emplace_back(2 * place.span + (place.t == 0 ? 0 : place.t == 1 ? 2 : 1), i);
    }
  }
  std::ranges::sort(samples);
  return samples;
}

}  // namespace

template <class T>
std::vector<Seam> rims_of_holes(const Form<T>& form) {
  if (!form.holes) {
    return {};
  }
  const LayerView<T> net = form.view().base;
  return search_nodes(form, [&](int i, int j, std::vector<Seam>& found) {
    const SpanCoord x = on_knot(form.x, i);
    const SpanCoord y = on_knot(form.y, j);
    if (std::isnan(corner(net, 0, x.span, x.t == 1, y.span, y.t == 1)) || is_whole(net, x.span, y.span)) {
      return;
    }
    found.push_back({2 * j, 2 * i});
    if (x.t == 0 && y.t == 0 && is_whole(net, i, j - 1)) {
      found.push_back({2 * j, 2 * i + 1});
    }
    if (x.t == 0 && y.t == 0 && is_whole(net, i - 1, j)) {
      found.push_back({2 * j + 1, 2 * i});
    }
  });
}

template <class T>
std::vector<Seam> collapsed_edges(const Form<T>& form) {
  if (form.dimension != 3) {
    return {};
  }
  const FormView<T> view = form.view();
  // An edge that has collapsed has no area at its ends, so looking at the nodes finds it.
  return search_nodes(form, [&](int i, int j, std::vector<Seam>& found) {
    SpanCoord x = on_knot(form.x, i);
    SpanCoord y = on_knot(form.y, j);
    const auto has_no_area = [&](auto capacity) {
      return is_small(germ_at<1, 3, capacity>(view, x, y).area(), kCollapsed<T>,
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

void find_samples_on(std::span<const Seam> seams, std::span<const SpanCoord> x, std::span<const SpanCoord> y,
                     std::vector<Spot>& spots) {
  if (seams.empty()) {
    return;
  }
  using Sample = std::pair<int, std::uint32_t>;
  const std::vector<Sample> columns = by_position(x);
  for (const auto& [position, row] : by_position(y)) {
    auto seam = std::ranges::lower_bound(seams, position, {}, &Seam::y);
    for (; seam != seams.end() && seam->y == position; ++seam) {
      auto column = std::ranges::lower_bound(columns, seam->x, {}, &Sample::first);
      for (; column != columns.end() && column->first == seam->x; ++column) {
        spots.push_back({row, column->second});
      }
    }
  }
}

template std::vector<Seam> rims_of_holes(const Form<float>&);
template std::vector<Seam> rims_of_holes(const Form<double>&);
template std::vector<Seam> collapsed_edges(const Form<float>&);
template std::vector<Seam> collapsed_edges(const Form<double>&);

}  // namespace taut::kernels
