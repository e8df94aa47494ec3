#include "cpu/slopes/slope_estimator.hpp"

#include <algorithm>
#include <cstdlib>
#include <utility>

#include "core/assert.hpp"
#include "cpu/cache_line.hpp"

namespace taut::kernels::cpu {

template <class T>
void ValueSource<T>::load(int /*term*/, int row, const NodeWindow& window, T* to) {
  const SlopeAxis<T>& x = slopes_.x;
  // A tile reads a short piece of each row, which is too little for the processor to foresee.
  const int ahead = slopes_.y.node_at(row + (row < std::exchange(last_row_, row) ? -2 : 2));
  for (const auto [column, count, packed] : window.segments()) {
    const int begin = std::max(column, 0);
    const int end = std::min(column + count, x.distinct_nodes());
    T* by_column = to + packed;
    values_.load(row, begin, end - begin, by_column + (begin - column));
    for (int i = column; i < begin; ++i) {
      values_.load(row, x.node_at(i), 1, by_column + (i - column));
    }
    for (int i = end; i < column + count; ++i) {
      values_.load(row, x.node_at(i), 1, by_column + (i - column));
    }
    const int step = values_.single ? kCacheLine<float> : kCacheLine<double>;
    for (int i = begin; std::abs(values_.column_step) == 1 && i < end + step - 1; i += step) {
      values_.at(ahead, std::min(i, end - 1), prefetch_line);
    }
  }
}

template <class T>
void SlopeEstimator<T>::start(const LocalSlopes<T>& slopes, NodeSource<T>& source, const NodeWindow& window,
                              int rows_kept) {
  TAUT_ASSERT(rows_kept >= 1 && rows_kept <= kMostKept && window.size() > 0);
  slopes_ = &slopes;
  source_ = &source;
  window_ = &window;
  passes_ = row_passes<T>();
  rows_kept_ = rows_kept;
  // Without holes or given slopes the two orders of differentiation agree, and one is enough.
  both_twists_ = !has_field(source.given, kDxy) && (source.holes || source.given != 0);
  held_values_.fill(kNoRow);
  held_slopes_.fill(kNoRow);
  gapped_.resize(source.holes ? window.size() + 1 : 0);

  // An odd number of cache lines, so that neighbours do not fight over the same cache sets.
  pitch_ = round_up(window.size() + 2 * kRowMargin, 2 * kCacheLine<T>) + kCacheLine<T>;
  if (scratch_.size() < kLines * pitch_) {
    scratch_ = Buffer<T>(kLines * pitch_);
  }
  // Lanes past the ends are computed and ignored. Stale numbers there could be slow denormals.
  for (int number = 0; number < kLines; ++number) {
    std::fill_n(line(number) - kCacheLine<T>, kCacheLine<T>, T(0));
    std::fill_n(line(number) + window.size(), 2 * kCacheLine<T>, T(0));
  }
  for (const auto [column, count, packed] : window.segments()) {
    for (int k = 0; k < 4; ++k) {
      std::copy_n(slopes.x.weights(k) + column, count, line(kWeights + k) + packed);
    }
    std::copy_n(slopes.x.widths() + column, count, line(kWidths) + packed);
    std::copy_n(slopes.x.inverse_widths() + column, count, line(kWidths + 1) + packed);
  }
}

template <class T>
SlopeRow<T> SlopeEstimator<T>::row(int j) {
  const std::array<T*, 3> slopes = slopes_of(j);
  if (!claim(j)) {
    hold_values(j);
  } else if (is_whole()) {
    passes_.estimate(whole_row(j));
  } else {
    estimate_by_passes(j, slopes);
  }
  return {line(kValues + ring_slot(j)), slopes[0], slopes[1], slopes[2]};
}

template <class T>
std::optional<WholeRow<T>> SlopeEstimator<T>::defer_row(int j) {
  return is_whole() && claim(j) ? std::optional(whole_row(j)) : std::nullopt;
}

template <class T>
bool SlopeEstimator<T>::claim(int j) {
  if (std::exchange(held_slopes_[slopes_slot(j)], j) == j) {
    return false;
  }
  for (int near = j - 2; near <= j + 2; ++near) {
    hold_values(near);
  }
  return true;
}

template <class T>
std::array<T*, 3> SlopeEstimator<T>::slopes_of(int j) {
  const int first = kSlopes + 3 * slopes_slot(j);
  return {line(first), line(first + 1), line(first + 2)};
}

template <class T>
void SlopeEstimator<T>::hold_values(int j) {
  const int slot = ring_slot(j);
  if (std::exchange(held_values_[slot], j) == j) {
    return;
  }
  const int row = slopes_->y.node_at(j);
  source_->load(kValue, row, *window_, line(kValues + slot));
  if (both_twists_ && has_field(source_->given, kDx)) {
    source_->load(kDx, row, *window_, line(kSmoothDx + slot));
  } else if (both_twists_) {
    along_x(line(kValues + slot), line(kSmoothDx + slot));
  }
}

template <class T>
std::array<const T*, SlopeEstimator<T>::kValueRows> SlopeEstimator<T>::rows_round(int ring, int j) {
  std::array<const T*, kValueRows> rows{};
  for (int k = 0; k < kValueRows; ++k) {
    rows[k] = line(ring + ring_slot(j - 2 + k));
  }
  return rows;
}

template <class T>
std::array<const T*, 4> SlopeEstimator<T>::weights_x() {
  return {line(kWeights), line(kWeights + 1), line(kWeights + 2), line(kWeights + 3)};
}

template <class T>
RowSpans<T> SlopeEstimator<T>::spans_round(int j) {
  return {line(kWidths), line(kWidths + 1), {slopes_->y.widths()[j - 1], slopes_->y.widths()[j]}};
}

template <class T>
WholeRow<T> SlopeEstimator<T>::whole_row(int j) {
  const SlopeAxis<T>& y = slopes_->y;
  return {rows_round(kValues, j),
          weights_x(),
          {y.weights(0)[j], y.weights(1)[j], y.weights(2)[j], y.weights(3)[j]},
          spans_round(j),
          slopes_->bounded,
          slopes_of(j),
          line(kSpare),
          window_->size()};
}

// Until a row is settled, NaN at a node that exists means that no estimate could be made there, which keeps
// that node out of its neighbours' twists.
template <class T>
void SlopeEstimator<T>::estimate_by_passes(int j, const std::array<T*, 3>& slopes) {
  const auto [dx, dy, dxy] = slopes;
  const std::array<const T*, kValueRows> values = rows_round(kValues, j);
  const int count = window_->size();
  const auto load_if_given = [&](int term, T* to) {
    if (has_field(source_->given, term)) {
      source_->load(term, j, *window_, to);
    }
    return has_field(source_->given, term);
  };
  if (both_twists_) {
    std::copy_n(line(kSmoothDx + ring_slot(j)), count, dx);
  } else if (!load_if_given(kDx, dx)) {
    along_x(values[2], dx);
  }
  if (!load_if_given(kDy, dy)) {
    along_y(j, kValues, dy);
  }
  if (!load_if_given(kDxy, dxy)) {
    // The mean of the two orders of differentiation, so that a transposed grid gets the same twists.
    along_x(dy, dxy);
    along_y(j, kSmoothDx, line(kSpare));
    std::transform(dxy, dxy + count, line(kSpare), dxy, [](T a, T b) { return (a + b) / 2; });
  }
  passes_.settle({values[2], slopes, count});
  if (slopes_->bounded) {
    passes_.limit({{values[1], values[2], values[3]}, spans_round(j), slopes, count});
    // Derivatives that are given are restored, even if they break the bound.
    load_if_given(kDx, dx);
    load_if_given(kDy, dy);
    load_if_given(kDxy, dxy);
  }
}

template <class T>
void SlopeEstimator<T>::along_x(const T* numbers, T* to) {
  difference({numbers,
              {numbers - 2, numbers - 1, numbers + 1, numbers + 2},
              weights_x(),
              false,
              to,
              window_->size()},
             slopes_->x, [this](int index) { return window_->column_at(index); });
}

template <class T>
void SlopeEstimator<T>::along_y(int j, int ring, T* to) {
  const SlopeAxis<T>& y = slopes_->y;
  const std::array<const T*, kValueRows> rows = rows_round(ring, j);
  difference({rows[2],
              {rows[0], rows[1], rows[3], rows[4]},
              {y.weights(0) + j, y.weights(1) + j, y.weights(2) + j, y.weights(3) + j},
              true,
              to,
              window_->size()},
             y, [j](int /*index*/) { return j; });
}

// Nodes near a hole come out as NaN, and are done again from the neighbours that exist.
template <class T>
template <class Node>
void SlopeEstimator<T>::difference(DifferenceRow<T> row, const SlopeAxis<T>& axis, Node node) {
  row.gapped = source_->holes ? gapped_.data() : nullptr;
  for (const int i : std::span(row.gapped, passes_.difference(row))) {
    std::array<double, 4> differences{};
    std::ranges::transform(row.neighbours, differences.begin(),
                           [&](const T* other) { return other[i] - row.middle[i]; });
    row.out[i] = static_cast<T>(gapped_slope_(axis.widths_near(node(i)), differences));
  }
}

template class ValueSource<float>;
template class ValueSource<double>;
template class SlopeEstimator<float>;
template class SlopeEstimator<double>;

}  // namespace taut::kernels::cpu
