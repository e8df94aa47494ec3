#include "schemes/slopes/slopes.hpp"

#include <oneapi/tbb/blocked_range.h>
#include <oneapi/tbb/parallel_for.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "schemes/grid/rows.hpp"
#include "schemes/slopes/monotone.hpp"
#include "schemes/slopes/slope_rows.hpp"
#include "schemes/slopes/smooth.hpp"
#include "schemes/slopes/spline_grid.hpp"

namespace taut::scheme {
namespace {

using namespace kernels;

/// A ring buffer of rows, each with a margin at both ends.
template <class T>
class RowRing {
 public:
  RowRing(int count, int columns)
      : count_(count), pitch_(round_up(columns, 16) + 2 * kRowMargin), numbers_(count * pitch_) {}

  T* operator[](int row) { return &numbers_[start(row)]; }
  const T* operator[](int row) const { return &numbers_[start(row)]; }

 private:
  [[nodiscard]] std::size_t start(int row) const {
    return (row % count_ + count_) % count_ * pitch_ + kRowMargin;
  }

  int count_;
  std::size_t pitch_;
  std::vector<T> numbers_;
};

/// Tables that are computed once, and read by every thread.
template <class T>
struct SlopeTables {
  SlopeTables(const GridData& grid, const Tensions& its_tensions)
      : data(grid), tensions(its_tensions), weights(4, data.x.nodes()), widths(2, data.x.nodes()) {
    for (int i = -1; i < data.x.nodes(); ++i) {
      widths[0][i] = static_cast<T>(data.x.width(i));
      widths[1][i] = static_cast<T>(1 / data.x.width(i));
    }
    for (int i = 0; i < data.x.nodes(); ++i) {
      const std::array<double, 4> node = smooth_weights(data.x, i, 1);
      for (int k = 0; k < 4; ++k) {
        weights[k][i] = static_cast<T>(node[k]);
      }
    }
    if (data.slopes == Slopes::spline && !data.given[kDy]) {
      spline_dy = spline_columns<T>(data, tensions.y);
    }
  }

  const GridData& data;
  const Tensions& tensions;
  RowRing<T> weights;  ///< The finite-difference weight of each neighbour along x.
  RowRing<T> widths;   ///< Along x, and their inverses.
  Buffer<T> spline_dy;
};

/// Estimates the derivatives of one channel, row after row. Until a row is finished, NaN at a valid node
/// means that no estimate could be made there, which keeps that node out of its neighbours' twists.
template <class T>
class RowEstimator {
 public:
  RowEstimator(const SlopeTables<T>& tables, int channel, int first_row)
      : tables_(tables),
        data_(tables.data),
        channel_(channel),
        nx_(data_.x.nodes()),
        // Without holes or given slopes the two orders of differentiation agree, and one is enough.
        both_twists_(data_.slopes != Slopes::spline &&
                     (data_.bounds.holes || data_.given[kDx] || data_.given[kDy])),
        values_(5, nx_),
        smooth_dx_(both_twists_ ? 5 : 1, nx_),
        derivatives_(6, nx_) {
    if (data_.slopes == Slopes::spline) {
      spline_.emplace(data_, tables.tensions.x, tables.spline_dy, channel);
    }
    for (int j = first_row - 2; j < first_row + 2; ++j) {
      push_row(j);
    }
  }

  /// Must be called for consecutive rows. The result stays valid until the call after the next.
  void make(int j, NodeRow<T>& row) {
    push_row(j + 2);
    T* dx = derivatives_[3 * j];
    T* dy = derivatives_[3 * j + 1];
    T* dxy = derivatives_[3 * j + 2];
    row.of[channel_] = {values_[j], dx, dy, nullptr, dxy, nullptr};
    const auto find = [&](int term, T* to, auto estimate) {
      data_.given[term] ? data_.load(term, j, channel_, to)
      : spline_         ? spline_->load(term, j, to)
                        : estimate();
    };
    find(kDx, dx, [&] { along_x(j, values_[j], dx); });
    find(kDy, dy, [&] { along_y(j, values_, dy); });
    find(kDxy, dxy, [&] { twist(j, dy, dxy); });
    if (data_.bounds.holes || data_.y.nodes() == 1) {
      for (T* derivative : {dx, dy, dxy}) {
        std::transform(derivative, derivative + nx_, values_[j], derivative, [](T d, T value) {
          return std::isnan(value) ? value : std::isnan(d) ? 0 : d;
        });
      }
    }
    if (data_.slopes == Slopes::bounded) {
      const std::array heights{static_cast<T>(data_.y.width(j - 1)), static_cast<T>(data_.y.width(j))};
      run(LimiterRow<T>{{values_[j - 1], values_[j], values_[j + 1]},
                        tables_.widths[0],
                        tables_.widths[1],
                        heights,
                        dx,
                        dy,
                        dxy,
                        nx_});
      // Derivatives that the scene gives are restored, even if they break the bound.
      for (const auto& [term, to] : {std::pair(kDx, dx), {kDy, dy}, {kDxy, dxy}}) {
        find(term, to, [] {});
      }
    }
  }

 private:
  /// Loads a row into the ring buffer. Past an open end the last row repeats, with a weight of 0.
  void push_row(int j) {
    const int row = data_.y.node_at(j).value_or(std::clamp(j, 0, data_.y.spans()));
    data_.load(kValue, row, channel_, values_[j]);
    extend(values_[j]);
    if (both_twists_) {
      data_.given[kDx] ? data_.load(kDx, row, channel_, smooth_dx_[j])
                       : along_x(row, values_[j], smooth_dx_[j]);
    }
  }

  /// Fills a row's margins, by wrapping a closed axis or repeating the end values.
  void extend(T* row) const {
    for (const int i : {-2, -1, nx_, nx_ + 1}) {
      row[i] = row[data_.x.node_at(i).value_or(std::clamp(i, 0, nx_ - 1))];
    }
  }

  void along_x(int j, const T* row, T* to) const {
    const RowRing<T>& w = tables_.weights;
    difference({row, {row - 2, row - 1, row + 1, row + 2}, {w[0], w[1], w[2], w[3]}, false, to, nx_}, data_.x,
               j);
  }

  void along_y(int j, const RowRing<T>& rows, T* to) const {
    std::array<T, 4> w{};
    std::ranges::copy(smooth_weights(data_.y, j, 1), w.begin());
    difference({rows[j],
                {rows[j - 2], rows[j - 1], rows[j + 1], rows[j + 2]},
                {&w[0], &w[1], &w[2], &w[3]},
                true,
                to,
                nx_},
               data_.y, j);
  }

  /// Nodes near a hole come out as NaN, and are recomputed from the neighbours that exist.
  void difference(const DifferenceRow<T>& row, const NodeAxis& axis, int j) const {
    run(row);
    for (int i = 0; data_.bounds.holes && i < nx_; ++i) {
      if (std::isnan(row.out[i]) && !std::isnan(row.middle[i])) {
        std::array<double, 4> differences{};
        std::ranges::transform(row.neighbours, differences.begin(),
                               [&](const T* other) { return other[i] - row.middle[i]; });
        row.out[i] = static_cast<T>(smooth_derivative(axis, row.same_weights ? j : i, 1, differences));
      }
    }
  }

  /// Averages the two orders of differentiation, so that a transposed grid gets the same twists.
  void twist(int j, T* dy, T* to) {
    extend(dy);
    along_x(j, dy, to);
    if (both_twists_) {
      along_y(j, smooth_dx_, spare_[0]);
      std::transform(to, to + nx_, spare_[0], to, [](T a, T b) { return (a + b) / 2; });
    }
  }

  const SlopeTables<T>& tables_;
  const GridData& data_;
  int channel_;
  int nx_;
  bool both_twists_;
  RowRing<T> values_;
  RowRing<T> smooth_dx_;
  RowRing<T> derivatives_;
  RowRing<T> spare_{1, nx_};
  std::optional<SplineRows<T>> spline_;
};

template <class T>
void make_rows(const GridData& data, const Tensions& tensions, const RowCallback<T>& take) {
  const SlopeTables<T> tables(data, tensions);
  const tbb::blocked_range<int> all(0, data.y.nodes(), 2 * rows_per_task(data.x.nodes()));
  tbb::parallel_for(all, [&](const tbb::blocked_range<int>& band) {
    const int first = std::max(band.begin() - 1, 0);
    std::vector<RowEstimator<T>> estimators;
    estimators.reserve(data.channels());
    for (int c = 0; c < data.channels(); ++c) {
      estimators.emplace_back(tables, c, first);
    }
    NodeRow<T> previous;
    for (int j = first; j < band.end(); ++j) {
      NodeRow<T> row{j};
      for (RowEstimator<T>& estimator : estimators) {
        estimator.make(j, row);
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
