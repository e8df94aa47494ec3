// Scattered heights from a net that keeps each node's numbers together, compiled once for each SIMD target.
//
// A point then reads two pieces of 32 bytes, where a net of rows takes four cache lines. The patch's shape is
// a constant, so its sums stay in registers.
#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <type_traits>

#include "cpu/cache_line.hpp"
#include "cpu/scattered/points.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "cpu/scattered/node_heights_simd.cpp"
#include <hwy/foreach_target.h>
// The rest of Highway must follow foreach_target.h.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace taut::kernels::cpu::HWY_NAMESPACE {
namespace {

// Each of these builds on those before it.
// clang-format off
#include "cpu/pack.inl"
#include "core/forms/calculus.inl"
#define TAUT_LAMBDA HWY_ATTR TAUT_INLINED
#include "core/forms/patch.inl"
#include "cpu/scattered/lanes.inl"
#include "cpu/scattered/span_coords.inl"
// clang-format on

template <class T>
class NodeHeightBatch {
 public:
  explicit NodeHeightBatch(const PointBlock<T>& block) : block_(block) {
    spread_if_uniform(block.form.base.x, basis_x_);
    spread_if_uniform(block.form.base.y, basis_y_);
  }

  /// Finds the points' patches.
  HWY_INLINE void locate(std::size_t first, int count) {
    const FormView<T>& form = block_.form;
    const PointSet points = block_.points.from(first);
    x_.find(form.x, points.x, points.offsets, count);
    y_.find(form.y, points.y, points.offsets, count);
    const T* net = form.base.net;
    const auto row_pitch = static_cast<std::uint32_t>(2 * form.base.columns);
    for (int k = 0; k < kBatchSize; ++k) {
      corners_[k] = net + std::size_t{row_pitch} * static_cast<std::uint32_t>(y_.span[k]) +
                    std::size_t{4} * static_cast<std::uint32_t>(x_.span[k]);
    }
    scattered_ =
        std::abs(y_.span[0] - y_.span[kBatchSize / 2]) + std::abs(y_.span[0] - y_.span[kBatchSize - 1]) > 8;
  }

  /// Meanwhile it asks the cache for the patches of `next`.
  HWY_INLINE void sample(std::size_t first, int count, const NodeHeightBatch& next) {
    const FormView<T>& form = block_.form;
    const auto row_pitch = static_cast<std::ptrdiff_t>(2 * form.base.columns);
    alignas(64) T heights[kBatchSize];
    std::uint64_t to_redo = 0;
    for (int k = 0; k < count; k += V::kLanes) {
      for (int lane = k; next.scattered_ && lane < k + V::kLanes; ++lane) {
        for (const std::ptrdiff_t offset : {std::ptrdiff_t{0}, row_pitch}) {
          __builtin_prefetch(next.corners_[lane] + offset);
          __builtin_prefetch(next.corners_[lane] + offset + 7);
        }
      }
      V net[4][4];
      HWY_UNROLL(4)
      for (int corner = 0; corner < 4; ++corner) {
        V node[4];
        fetch_lanes(corners_ + k, {4}, node, corner / 2 * row_pitch + corner % 2 * 4);
        HWY_UNROLL(4)
        for (int term = 0; term < 4; ++term) {
          net[corner / 2 * 2 + term / 2][corner % 2 * 2 + term % 2] = node[term];
        }
      }
      const LayerView<V> patch{&net[0][0], 4, 4, basis_at(form.base.x, x_, k, basis_x_),
                               basis_at(form.base.y, y_, k, basis_y_)};
      const BasisValues<V, 0, kCompactOrder> along_x(patch.x, 0, false, x_.template at<0>(k));
      const BasisValues<V, 0, kCompactOrder> along_y(patch.y, 0, false, y_.template at<0>(k));
      Jet<V, 0> height;
      sum_layer(patch, 1, along_x, along_y, &height);
      clamp_or_nan(height.d[kValue], V(form.low), V(form.high)).store(heights + k);
      to_redo |= std::uint64_t{lane_bits<T>(hn::IsNaN(height.d[kValue].lanes))} << k;
    }
    for (to_redo &= ~std::uint64_t{0} >> (kBatchSize - count); to_redo != 0; to_redo &= to_redo - 1) {
      block_.redo(first + std::countr_zero(to_redo), {{heights}}, std::countr_zero(to_redo));
    }
    T* to = block_.targets.data[kValue] + first;
    for (int k = 0; count == kBatchSize && k < kBatchSize; k += V::kLanes) {
      V::load(heights + k).store(to + k);
    }
    std::copy_n(heights, count % kBatchSize, to);
  }

 private:
  using V = Pack<T>;
  /// Four functions and perhaps a denominator, of four terms each.
  using Coefficients = V[20];

  static void spread_if_uniform(const BasisView<T>& basis, Coefficients& to) {
    for (int n = 0; basis.uniform && n < 4 * basis.functions(); ++n) {
      to[n] = V(basis.coefficients[n]);
    }
  }

  /// For the points from number k on.
  static HWY_INLINE BasisView<V> basis_at(const BasisView<T>& basis, const SpanCoords<T>& coords, int k,
                                          Coefficients& terms) {
    static constexpr int kFirst = 0;
    if (!basis.uniform) {
      fetch_basis(basis, coords.span + k, terms);
    }
    return {&kFirst, terms, 4, 2, 3, basis.rational, true};
  }

  static HWY_NOINLINE void fetch_basis(const BasisView<T>& basis, const int* spans, Coefficients& terms) {
    const T* from[V::kLanes];
    for (int lane = 0; lane < V::kLanes; ++lane) {
      from[lane] = basis.coefficient(spans[lane], 0, 0);
    }
    fetch_lanes(from, {4 * basis.functions()}, terms);
  }

  const PointBlock<T>& block_;
  SpanCoords<T> x_;
  SpanCoords<T> y_;
  const T* corners_[kBatchSize];  ///< The first node of each point's patch.
  bool scattered_ = false;        ///< Points that lie near each other find their nodes in the cache already.
  Coefficients basis_x_;
  Coefficients basis_y_;
};

/// Each batch is located while the one before is still to be summed, so that its nodes have time to arrive.
template <class T>
void sample_batches(const PointBlock<T>& block, std::size_t begin, std::size_t end) {
  NodeHeightBatch<T> batches[2] = {NodeHeightBatch<T>(block), NodeHeightBatch<T>(block)};
  const auto count_from = [end](std::size_t first) {
    return static_cast<int>(std::min<std::size_t>(kBatchSize, end - first));
  };
  batches[0].locate(begin, count_from(begin));
  for (std::size_t first = begin, turn = 0; first < end; first += kBatchSize, turn = 1 - turn) {
    if (const std::size_t next = first + kBatchSize; next < end) {
      batches[1 - turn].locate(next, count_from(next));
    }
    batches[turn].sample(first, count_from(first), batches[1 - turn]);
  }
}

void node_heights_f32(const PointBlock<float>& block, std::size_t begin, std::size_t end) {
  sample_batches(block, begin, end);
}
void node_heights_f64(const PointBlock<double>& block, std::size_t begin, std::size_t end) {
  sample_batches(block, begin, end);
}

}  // namespace
}  // namespace taut::kernels::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace taut::kernels::cpu {

HWY_EXPORT(node_heights_f32);
HWY_EXPORT(node_heights_f64);

void sample_node_heights(const PointBlock<float>& block, std::size_t begin, std::size_t end) {
  HWY_DYNAMIC_DISPATCH(node_heights_f32)(block, begin, end);
}

void sample_node_heights(const PointBlock<double>& block, std::size_t begin, std::size_t end) {
  HWY_DYNAMIC_DISPATCH(node_heights_f64)(block, begin, end);
}

}  // namespace taut::kernels::cpu
#endif
