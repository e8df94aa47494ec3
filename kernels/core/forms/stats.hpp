// The statistics that measures are made from: a few maxima and sums over the samples.
#pragma once

#include <cmath>
#include <cstddef>

#include "core/forms/calculus.hpp"

namespace taut::kernels {

enum Statistic : int {
  // The greatest of any sample:
  kHighest,
  kNegatedLowest,  ///< The lowest, negated.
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
  kStatisticCount
};

/// What a job gathers, as bits. Only kShapes serves surfaces of points. kSlopes comes with kShapes, and
/// kErrors without.
enum StatsGroup : unsigned { kHeights = 1, kOvershoots = 2, kErrors = 4, kShapes = 8, kSlopes = 16 };

TAUT_HOST_DEVICE constexpr int order_needed(unsigned groups) { return groups >= kShapes ? 2 : 0; }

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

TAUT_HOST_DEVICE constexpr float identity_of(int k) { return k < kPeakCount ? -INFINITY : 0; }

template <class T>
TAUT_HOST_DEVICE T merged(int k, T a, T b) {
  return k < kPeakCount ? greater(a, b) : a + b;
}

#include "core/forms/stats.inl"

inline void merge(Stats<double>& all, const Stats<double>& part) {
  for (int k = 0; k < kStatisticCount; ++k) {
    all.of[k] = merged(k, part.of[k], all.of[k]);
  }
}

/// The heights at the nodes.
template <class T>
struct NodeHeights {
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
struct alignas(16) RowFootprint {
  T width;
  T weight;
  T per_x;
  T per_y;
};

/// What a reduction reads besides the form, in the memory of the device that does the work. Rows of these
/// arrays may be read `BasisTable::kPadding` numbers past their ends.
template <class T>
struct StatsInputs {
  unsigned groups = 0;
  const T* widths = nullptr;  ///< For each column.
  const T* weights = nullptr;
  const RowFootprint<T>* rows = nullptr;
  T noise = 0;
  NodeHeights<T> corners;
  const T* reference = nullptr;  ///< The heights that errors are taken from.
  std::size_t reference_pitch = 0;
};

}  // namespace taut::kernels
