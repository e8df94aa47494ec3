#include "schemes/slopes/slopes.hpp"

#include <oneapi/tbb/blocked_range.h>
#include <oneapi/tbb/parallel_for.h>

#include <algorithm>
#include <optional>

#include "cpu/slopes/slope_estimator.hpp"
#include "schemes/grid/rows.hpp"
#include "schemes/slopes/monotone.hpp"
#include "schemes/slopes/spline_grid.hpp"

namespace taut::scheme {
namespace {

using namespace kernels;

/// One channel of a scene's values, with the derivatives that it gives or that a spline has. It takes a
/// window of whole rows.
template <class T>
class GridSource final : public cpu::NodeSource<T> {
 public:
  GridSource(const GridData& data, const SlopeAxis<T>& x, int channel, const Tensions& tensions,
             const Buffer<T>& spline_dy)
      : cpu::NodeSource<T>(given_terms(data), data.bounds.holes), data_(data), x_(x), channel_(channel) {
    if (data.slopes == Slopes::spline) {
      spline_.emplace(data, tensions.x, spline_dy, channel);
    }
  }

  void load(int term, int row, const cpu::NodeWindow& /*window*/, T* to) override {
    T* nodes = to + cpu::NodeWindow::kHalo;
    if (term == kValue || data_.given[term]) {
      data_.load(term, row, channel_, nodes);
    } else {
      spline_->load(term, row, nodes);
    }
    for (const int i : {-2, -1, x_.nodes(), x_.nodes() + 1}) {
      nodes[i] = nodes[x_.node_at(i)];
    }
  }

 private:
  static FieldSet given_terms(const GridData& data) {
    FieldSet terms = 0;
    for (const int term : {kDx, kDy, kDxy}) {
      terms |= data.given[term] || data.slopes == Slopes::spline ? 1U << term : 0;
    }
    return terms;
  }

  const GridData& data_;
  const SlopeAxis<T>& x_;
  int channel_;
  std::optional<SplineRows<T>> spline_;
};

template <class T>
void make_rows(const GridData& data, const Tensions& tensions, const RowCallback<T>& take) {
  const LocalSlopes<T> slopes = local_slopes<T>(data);
  const Buffer<T> spline_dy =
      data.slopes == Slopes::spline && !data.given[kDy] ? spline_columns<T>(data, tensions.y) : Buffer<T>();
  cpu::NodeWindow window;
  window.add(0, data.x.spans());
  const tbb::blocked_range<int> all(0, data.y.nodes(), 2 * rows_per_task(data.x.nodes()));
  tbb::parallel_for(all, [&](const tbb::blocked_range<int>& band) {
    std::array<std::optional<GridSource<T>>, 3> sources;
    std::array<cpu::SlopeEstimator<T>, 3> estimators;
    for (int c = 0; c < data.channels(); ++c) {
      estimators[c].start(slopes, sources[c].emplace(data, slopes.x, c, tensions, spline_dy), window, 2);
    }
    NodeRow<T> previous;
    for (int j = std::max(band.begin() - 1, 0); j < band.end(); ++j) {
      NodeRow<T> row{j};
      for (int c = 0; c < data.channels(); ++c) {
        constexpr int kHalo = cpu::NodeWindow::kHalo;
        const auto [value, dx, dy, dxy] = estimators[c].row(j);
        row.of[c] = {value + kHalo, dx + kHalo, dy + kHalo, nullptr, dxy + kHalo, nullptr};
      }
      if (j >= band.begin()) {
        take(row, j > 0 ? &previous : nullptr);
      }
      previous = row;
    }
  });
}

}  // namespace

template <class T>
void for_each_node_row(const GridData& data, const Tensions& tensions, const RowCallback<T>& take) {
  if (data.slopes == Slopes::monotone) {
    make_rows(with_monotone_slopes(data), tensions, take);
  } else {
    make_rows(data, tensions, take);
  }
}

template void for_each_node_row(const GridData&, const Tensions&, const RowCallback<float>&);
template void for_each_node_row(const GridData&, const Tensions&, const RowCallback<double>&);

}  // namespace taut::scheme
