// The scattered kernel, compiled once for each SIMD target.
#include <algorithm>
#include <array>
#include <bit>
#include <optional>
#include <type_traits>
#include <utility>

#include "core/choose.hpp"
#include "cpu/points.hpp"
#include "cpu/tile.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "cpu/points_simd.cpp"
#include <hwy/foreach_target.h>
// The rest of Highway must follow foreach_target.h.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace taut::kernels::cpu::HWY_NAMESPACE {
namespace {

// Each of these builds on those before it.
// clang-format off
#include "cpu/pack.inl"
#include "core/calculus.inl"
#define TAUT_LAMBDA HWY_ATTR TAUT_INLINED
#include "core/patch.inl"
#include "cpu/writing.inl"
#include "cpu/lanes.inl"
#include "cpu/span_coords.inl"
#include "cpu/patches.inl"
// clang-format on

/// Every channel of a layer at the points from number k of a batch on.
template <int N, int Capacity, class T>
HWY_NOINLINE void sum_patches(Patches<T>& patches, const Places<T>& x, const Places<T>& y, int k,
                              Jet<Pack<T>, N>* jets) {
  using V = Pack<T>;
  HWY_NAMESPACE::with_known_shape<N, Capacity>(
      patches.fetch(k), [&](const LayerView<V>& layer) HWY_ATTR TAUT_INLINED {
        const BasisValues<V, N, Capacity> along_x(layer.x, 0, false, x.template at<N>(k));
        const BasisValues<V, N, Capacity> along_y(layer.y, 0, false, y.template at<N>(k));
        sum_layer(layer, patches.channels(), along_x, along_y, jets);
      });
}

/// Up to `kPointBatch` points, from their positions to their fields.
template <class T>
class Batch {
 public:
  explicit Batch(const PointJob<T>& job)
      : job_(job),
        wanted_(job.targets.wanted()),
        base_(job.form.base, value_channels(job.form.dimension) + (job.form.rational ? 1 : 0), x_, y_) {
    if (job.form.is_blend()) {
      overlay_.emplace(job.form.overlay, value_channels(job.form.dimension) + 1, x_, y_);
    }
  }

  void locate(std::size_t first, int count) {
    x_.find(job_, job_.form.x, job_.x + first * job_.stride, count);
    if (!job_.form.is_curve()) {
      y_.find(job_, job_.form.y, job_.y + first * job_.stride, count);
    }
    base_.find();
    if (overlay_) {
      overlay_->find();
    }
  }

  /// Gives a bit for each point that needs care.
  template <int N, int Dim>
  std::uint64_t sample(int count) {
    const FormView<T>& form = job_.form;
    const auto sum = form.is_compact() ? sum_patches<N, kCompactOrder, T> : sum_patches<N, kMaxOrder, T>;
    std::uint64_t doubtful = 0;
    for (int k = 0; k < count; k += V::kLanes) {
      Jet<V, N> base[Dim + 1];
      Jet<V, N> overlay[Dim + 1];
      sum(base_, x_, y_, k, base);
      if (overlay_) {
        sum(*overlay_, x_, y_, k, overlay);
      }
      const auto germ = assemble<Dim, V, N>(
          form.rational, overlay_.has_value(), form.origin,
          [&](int c) HWY_ATTR TAUT_INLINED { return base[c]; },
          [&](int c) HWY_ATTR TAUT_INLINED { return overlay[c]; });
      const auto put = [&](int field, const auto& value)
                           HWY_ATTR TAUT_INLINED { write(value, {made_[field]}, k); };
      put_derivatives(germ, wanted_, V(form.low), V(form.high), put);
      put_curvature(germ, wanted_, form.dimension, put);
      put_geometry(germ, wanted_, put);
      doubtful |= doubts(germ.of[0].d[kValue], Dim == 3 && (wanted_ & kNormalFields) != 0, k) << k;
    }
    return doubtful & ~std::uint64_t{0} >> (kPointBatch - count);
  }

  void store(std::size_t first, int count) const {
    for (unsigned rest = wanted_; rest != 0; rest &= rest - 1) {
      const int field = std::countr_zero(rest);
      const int components = components_of(field, job_.form.dimension);
      T* to = job_.targets.data[field] + first * components;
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

  [[nodiscard]] HWY_INLINE std::uint64_t doubts(V value, bool by_knots, int k) const {
    auto doubtful = hn::IsNaN(value.lanes);
    if (by_knots) {
      const V to_knot =
          lesser(lesser(V::load(x_.t + k), V::load(x_.u + k)), lesser(V::load(y_.t + k), V::load(y_.u + k)));
      doubtful = hn::Or(doubtful, hn::Lt(to_knot.lanes, V(kCollapsed<T>).lanes));
    }
    std::uint8_t bits[8] = {};
    hn::StoreMaskBits(typename V::Tag(), doubtful, bits);
    return bits[0] | bits[1] << 8U;
  }

  const PointJob<T>& job_;
  unsigned wanted_;
  Places<T> x_;
  Places<T> y_;
  Patches<T> base_;
  std::optional<Patches<T>> overlay_;
  T made_[kFieldCount][3 * kPointBatch];
};

template <class T>
void sample_batches(const PointJob<T>& job, std::size_t begin, std::size_t end, SampleWithCare<T> again) {
  const auto sample = choose_germ(job.targets.order(), job.form.dimension,
                                  [](auto n, auto dim) { return &Batch<T>::template sample<n, dim>; });
  const unsigned wanted = job.targets.wanted();
  Batch<T> batch(job);
  for (std::size_t first = begin; first < end; first += kPointBatch) {
    const int count = static_cast<int>(std::min<std::size_t>(kPointBatch, end - first));
    batch.locate(first, count);
    std::uint64_t doubtful = (batch.*sample)(count);
    batch.store(first, count);
    for (; doubtful != 0; doubtful &= doubtful - 1) {
      again(job, wanted, first + std::countr_zero(doubtful));
    }
  }
}

void points_f32(const PointJob<float>& job, std::size_t begin, std::size_t end, SampleWithCare<float> again) {
  sample_batches(job, begin, end, again);
}

void points_f64(const PointJob<double>& job, std::size_t begin, std::size_t end,
                SampleWithCare<double> again) {
  sample_batches(job, begin, end, again);
}

}  // namespace
}  // namespace taut::kernels::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace taut::kernels::cpu {

HWY_EXPORT(points_f32);
HWY_EXPORT(points_f64);

void sample_points(const PointJob<float>& job, std::size_t begin, std::size_t end,
                   SampleWithCare<float> again) {
  HWY_DYNAMIC_DISPATCH(points_f32)(job, begin, end, again);
}

void sample_points(const PointJob<double>& job, std::size_t begin, std::size_t end,
                   SampleWithCare<double> again) {
  HWY_DYNAMIC_DISPATCH(points_f64)(job, begin, end, again);
}

}  // namespace taut::kernels::cpu
#endif
