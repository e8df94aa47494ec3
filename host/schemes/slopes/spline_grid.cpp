#include "schemes/slopes/spline_grid.hpp"

#include <oneapi/tbb/blocked_range.h>
#include <oneapi/tbb/parallel_for.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/parallel.hpp"
#include "core/assert.hpp"

namespace taut::scheme {

using namespace kernels;

template <class T>
void SplineLines::solve(T* first, int count, std::ptrdiff_t line_step, std::ptrdiff_t node_step,
                        const std::function<std::vector<double>(int line)>& tensions) {
  TAUT_ASSERT(count <= LineBatch::kLines);
  const auto at = [=](std::ptrdiff_t k, std::ptrdiff_t n) -> T& {
    return first[k * line_step + n * node_step];
  };
  const auto solve_singly = [&](int k, const std::vector<double>& own, auto put) {
    line_.resize(nodes_);
    for (std::ptrdiff_t n = 0; n < nodes_; ++n) {
      line_[n] = at(k, n);
    }
    line_solver_.solve(line_, own);
    for (std::ptrdiff_t n = 0; n < nodes_; ++n) {
      put(n, line_[n]);
    }
  };
  // One or two lines, as a curve has, would leave most of a batch empty.
  if (count <= 2) {
    for (int k = 0; k < count; ++k) {
      solve_singly(k, tensions(k), [&](std::ptrdiff_t n, double slope) { at(k, n) = static_cast<T>(slope); });
    }
    return;
  }

  batch_.resize(nodes_);
  for (std::ptrdiff_t n = 0; n < nodes_; ++n) {
    for (int k = 0; k < count; ++k) {
      batch_[n].of[k] = at(k, n);
    }
  }
  const std::vector<double> usual = tensions(0);
  batch_solver_.solve(batch_, usual);
  for (int k = 0; k < count; ++k) {
    if (const std::vector<double> own = tensions(k); std::isnan(batch_[0].of[k]) || own != usual) {
      solve_singly(k, own, [&](std::ptrdiff_t n, double slope) { batch_[n].of[k] = slope; });
    }
  }
  for (std::ptrdiff_t n = 0; n < nodes_; ++n) {
    for (int k = 0; k < count; ++k) {
      at(k, n) = static_cast<T>(batch_[n].of[k]);
    }
  }
}

template <class T>
Buffer<T> spline_columns(const GridData& data, const EdgeTensions& tensions) {
  const std::size_t nx = data.x.nodes();
  const int ny = data.y.nodes();
  Buffer<T> dy(nx * ny * data.channels());
  parallel_for(ny * data.channels(), [&](int k) { data.load(kValue, k % ny, k / ny, &dy[k * nx]); });
  // Neighbouring batches share cache lines, so a thread takes several.
  const tbb::blocked_range<int> all(0, divide_up(data.x.nodes(), LineBatch::kLines), 8);
  tbb::parallel_for(all, [&](const tbb::blocked_range<int>& batches) {
    SplineLines solver(data.y);
    for (int c = 0; c < data.channels(); ++c) {
      for (int batch = batches.begin(); batch < batches.end(); ++batch) {
        const int first = batch * LineBatch::kLines;
        solver.solve(&dy[nx * ny * c + first], std::min(LineBatch::kLines, data.x.nodes() - first), 1, nx,
                     [&](int k) { return tensions.column(first + k); });
      }
    }
  });
  return dy;
}

template <class T>
SplineRows<T>::SplineRows(const GridData& data, const EdgeTensions& tensions, const Buffer<T>& columns,
                          int channel)
    : data_(data), tensions_(tensions), columns_(columns), channel_(channel), solver_(data.x) {}

template <class T>
void SplineRows<T>::load(int term, int row, T* to) {
  const std::size_t nx = data_.x.nodes();
  if (term == kDy) {
    if (data_.given[kDy]) {
      return data_.load(kDy, row, channel_, to);
    }
    std::copy_n(&columns_[(static_cast<std::size_t>(channel_) * data_.y.nodes() + row) * nx], nx, to);
    return;
  }
  // Batches start at fixed rows, so the results do not depend on how threads divide the grid.
  if (const int first = row / kRows * kRows; std::exchange(first_row_, first) != first) {
    const int count = std::min(kRows, data_.y.nodes() - first);
    lines_.resize(2 * nx * count);
    for (int r = 0; r < count; ++r) {
      data_.load(kValue, first + r, channel_, &lines_[2 * nx * r]);
      load(kDy, first + r, &lines_[2 * nx * r + nx]);
    }
    solver_.solve(lines_.data(), 2 * count, nx, 1, [&](int k) { return tensions_.row(first + k / 2); });
  }
  std::copy_n(&lines_[(2 * (row - first_row_) + (term == kDxy ? 1 : 0)) * nx], nx, to);
}

template Buffer<float> spline_columns(const GridData&, const EdgeTensions&);
template Buffer<double> spline_columns(const GridData&, const EdgeTensions&);
template class SplineRows<float>;
template class SplineRows<double>;

}  // namespace taut::scheme
