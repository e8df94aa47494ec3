// The scattered kernel, compiled once for each SIMD target.
#include <algorithm>
#include <array>
#include <bit>
#include <optional>
#include <type_traits>
#include <utility>

#include "core/forms/choose.hpp"
#include "core/memory/buffer.hpp"
#include "cpu/cache_line.hpp"
#include "cpu/scattered/points.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "cpu/scattered/points_simd.cpp"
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
#include "cpu/writing.inl"
#include "cpu/scattered/lanes.inl"
#include "cpu/scattered/span_coords.inl"
#include "cpu/scattered/patches.inl"
// clang-format on

/// Every channel of a layer at the points from number k of a batch on.
template <int N, int Capacity, class T>
HWY_NOINLINE void sum_patches(Patches<T>& patches, const SpanCoords<T>& x, const SpanCoords<T>& y, int k,
                              Jet<Pack<T>, N>* jets) {
  using V = Pack<T>;
  HWY_NAMESPACE::with_known_shape<N, Capacity>(
      patches.fetch(k), [&](const LayerView<V>& layer) HWY_ATTR TAUT_INLINED {
        const BasisValues<V, N, Capacity> along_x(layer.x, 0, false, x.template at<N>(k));
        const BasisValues<V, N, Capacity> along_y(layer.y, 0, false, y.template at<N>(k));
        sum_layer(layer, patches.channels(), along_x, along_y, jets);
      });
}

/// Up to `kBatchSize` points, from their positions to their fields.
template <class T>
class PointBatch {
 public:
  explicit PointBatch(const PointBlock<T>& block)
      : block_(block),
        wanted_(block.targets.wanted()),
        base_(block.form.base, block.form.base_channels(), x_, y_) {
    if (block.form.is_blend()) {
      overlay_.emplace(block.form.overlay, block.form.overlay_channels(), x_, y_);
    }
  }

  void locate(std::size_t first, int count) {
    const PointSet points = block_.points.from(first);
    x_.find(block_.form.x, points.x, points.offsets, count);
    if (!block_.form.is_curve()) {
      y_.find(block_.form.y, points.y, points.offsets, count);
    }
    base_.find();
    if (overlay_) {
      overlay_->find();
    }
  }

  /// Gives a bit for each point that the scalar kernel must redo.
  template <int N, int Dim>
  std::uint64_t sample(int count) {
    const FormView<T>& form = block_.form;
    const auto sum = form.is_compact() ? sum_patches<N, kCompactOrder, T> : sum_patches<N, kMaxOrder, T>;
    std::uint64_t to_redo = 0;
    for (int k = 0; k < count; k += V::kLanes) {
      Jet<V, N> base[Dim + 1];
      Jet<V, N> overlay[Dim + 1];
      sum(base_, x_, y_, k, base);
      if (overlay_) {
        sum(*overlay_, x_, y_, k, overlay);
      }
      const auto surface = assemble<Dim, V, N>(
          form.rational, overlay_.has_value(), form.origin,
          [&](int c) HWY_ATTR TAUT_INLINED { return base[c]; },
          [&](int c) HWY_ATTR TAUT_INLINED { return overlay[c]; });
      const auto put = [&](int field, const auto& value)
                           HWY_ATTR TAUT_INLINED { write(value, {made_[field]}, k); };
      put_derivatives(surface, wanted_, V(form.low), V(form.high), put);
      put_curvature(surface, wanted_, form.dimension, put);
      put_geometry(surface, wanted_, put);
      to_redo |= needs_fallback(surface.of[0].d[kValue], Dim == 3 && (wanted_ & kNormalFields) != 0, k) << k;
    }
    return to_redo & ~std::uint64_t{0} >> (kBatchSize - count);
  }

  void store(std::size_t first, int count) const {
    for (unsigned rest = wanted_; rest != 0; rest &= rest - 1) {
      const int field = std::countr_zero(rest);
      const int components = components_of(field, block_.form.dimension);
      T* to = block_.targets.data[field] + first * components;
      if (components != 2) {
        std::copy_n(made_[field], count * components, to);
      }
      for (int k = 0; components == 2 && k < count; ++k) {
        std::copy_n(made_[field] + 3 * k, 2, to + 2 * k);
      }
    }
  }

 private:
  using V = Pack<T>;

  [[nodiscard]] HWY_INLINE std::uint64_t needs_fallback(V value, bool by_knots, int k) const {
    auto to_redo = hn::IsNaN(value.lanes);
    if (by_knots) {
      const V to_knot =
          lesser(lesser(V::load(x_.t + k), V::load(x_.u + k)), lesser(V::load(y_.t + k), V::load(y_.u + k)));
      to_redo = hn::Or(to_redo, hn::Lt(to_knot.lanes, V(kCollapsed<T>).lanes));
    }
    return lane_bits<T>(to_redo);
  }

  const PointBlock<T>& block_;
  FieldSet wanted_;
  SpanCoords<T> x_;
  SpanCoords<T> y_;
  Patches<T> base_;
  std::optional<Patches<T>> overlay_;
  T made_[kFieldCount][3 * kBatchSize];
};

template <class T>
void sample_batches(const PointBlock<T>& block, std::size_t begin, std::size_t end) {
  const auto sample = choose_jet(highest_order(block.targets.wanted()), block.form.dimension,
                                 [](auto n, auto dim) { return &PointBatch<T>::template sample<n, dim>; });
  PointBatch<T> batch(block);
  for (std::size_t first = begin; first < end; first += kBatchSize) {
    const int count = static_cast<int>(std::min<std::size_t>(kBatchSize, end - first));
    batch.locate(first, count);
    std::uint64_t to_redo = (batch.*sample)(count);
    batch.store(first, count);
    for (; to_redo != 0; to_redo &= to_redo - 1) {
      block.redo(first + std::countr_zero(to_redo), block.targets, first + std::countr_zero(to_redo));
    }
  }
}

void points_f32(const PointBlock<float>& block, std::size_t begin, std::size_t end) {
  sample_batches(block, begin, end);
}

void points_f64(const PointBlock<double>& block, std::size_t begin, std::size_t end) {
  sample_batches(block, begin, end);
}

}  // namespace
}  // namespace taut::kernels::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace taut::kernels::cpu {

HWY_EXPORT(points_f32);
HWY_EXPORT(points_f64);

void sample_points(const PointBlock<float>& block, std::size_t begin, std::size_t end) {
  HWY_DYNAMIC_DISPATCH(points_f32)(block, begin, end);
}

void sample_points(const PointBlock<double>& block, std::size_t begin, std::size_t end) {
  HWY_DYNAMIC_DISPATCH(points_f64)(block, begin, end);
}

}  // namespace taut::kernels::cpu
#endif
