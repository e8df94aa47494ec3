// Dense work that stores no samples, and keeps only a few peaks and totals of them.
#pragma once

#include <cmath>
#include <cstddef>

#include "core/grid_job.hpp"

namespace taut::kernels {

enum Tallied : int {
  // The greatest of any sample:
  kHighest,
  kDeepest,  ///< The lowest, negated.
  kOvershoot,
  kRiseX,  ///< Slopes, times their span's width.
  kFallX,
  kRiseY,
  kFallY,
  kWorstError,
  kPeakCount,
  // Sums over the samples:
  kShaped = kPeakCount,  ///< How many have derivatives.
  kConvex,
  kArea,
  kEnergy,
  kCompared,
  kSquaredError,
  kTallyCount
};

/// What a job gathers, as bits. Only kShapes serves surfaces of points. kSlopes comes with kShapes, and
/// kErrors without.
enum Gathered : unsigned { kHeights = 1, kOvershoots = 2, kErrors = 4, kShapes = 8, kSlopes = 16 };

TAUT_HOST_DEVICE constexpr int order_gathered(unsigned gathered) { return gathered >= kShapes ? 2 : 0; }

/// Passes over a NaN that comes first.
template <class T>
TAUT_HOST_DEVICE T greater(T a, T b) {
#ifdef __CUDA_ARCH__
  return std::fmax(a, b);
#else
  return a > b ? a : b;
#endif
}

template <class T>
TAUT_HOST_DEVICE T magnitude(T a) {
  return std::fabs(a);
}

/// Zero if `sign` is negative or NaN.
template <class T>
TAUT_HOST_DEVICE T unless_negative(T sign, T number) {
  return sign >= 0 ? number : 0;
}

TAUT_HOST_DEVICE constexpr float nothing_tallied(int k) { return k < kPeakCount ? -INFINITY : 0; }

template <class T>
TAUT_HOST_DEVICE T joined(int k, T a, T b) {
  return k < kPeakCount ? greater(a, b) : a + b;
}

#include "core/stats.inl"

inline void join(Tally<double>& all, const Tally<double>& part) {
  for (int k = 0; k < kTallyCount; ++k) {
    all.of[k] = joined(k, part.of[k], all.of[k]);
  }
}

/// The heights at the nodes.
template <class T>
struct Corners {
  const T* heights = nullptr;
  std::size_t row_step = 0;
  std::size_t column_step = 1;

  /// The range of those of a cell's corners that are not missing.
  TAUT_HOST_DEVICE void find(int span_x, int span_y, T& low, T& high) const {
    const T* first = heights + span_y * row_step + span_x * column_step;
    T deepest = high = -INFINITY;
    for (int k = 0; k < 4; ++k) {
      const T height = read(first + k / 2 * row_step + k % 2 * column_step);
      deepest = greater(-height, deepest);
      high = greater(height, high);
    }
    low = -deepest;
  }
};

/// The part of a Footprint that a row of samples shares.
template <class T>
struct alignas(16) RowMark {
  T width;
  T weight;
  T per_x;
  T per_y;
};

/// What a tally reads besides the form, in the memory of the device that does the work. Rows of these arrays
/// may be read `Table::kPadding` numbers past their ends.
template <class T>
struct Gauges {
  unsigned gathered = 0;
  const T* widths = nullptr;  ///< For each column.
  const T* weights = nullptr;
  const RowMark<T>* rows = nullptr;
  T noise = 0;
  Corners<T> corners;
  const T* reference = nullptr;  ///< The heights that errors are taken from.
  std::size_t reference_pitch = 0;
};

/// The grid has no targets.
template <class T>
struct TallyJob {
  GridJob<T> grid;
  Gauges<T> gauges;

  [[nodiscard]] Request<T> request() const {
    return {order_gathered(gauges.gathered), 0, 0, grid.view.low, grid.view.high};
  }
};

}  // namespace taut::kernels
