// The lean dense kernel: the value, or one derivative, of the forms that most work uses.
//
// A thread owns 16 bytes of the output row: four floats or two doubles, each one channel of one column. For
// each it keeps the rows A_l of the current patch in registers, so that a number costs a multiply-add for
// each l, and a row of them one load and one store.
#include <type_traits>

#include "cuda/residuals.cuh"

namespace taut::kernels::cuda {
namespace {

constexpr int kWarps = 4;

/// What the compiler knows of a form. Tensor bases of stride 1 may have a lower order than this.
template <int ItsOrder, int ItsStride, bool IsRational, bool IsCoons, bool IsCubic = false>
struct Kind {
  static constexpr int kOrder = ItsOrder;
  static constexpr int kStride = ItsStride;
  static constexpr bool kRational = IsRational;
  static constexpr bool kCoons = IsCoons;
  /// Only Hermite data is ever bounded.
  static constexpr bool kClamped = kStride == 2 && !kRational && !kCoons;

  /// The layer, with that knowledge in place of what it holds, so that the shared maths unrolls.
  template <class T>
  static TAUT_DEVICE LayerView<T> specialise(LayerView<T> layer) {
    layer.x.stride = layer.y.stride = layer.edges_x.stride = layer.edges_y.stride = kStride;
    if (kStride == 2 || kCoons) {
      layer.x.order = layer.y.order = kOrder;
    }
    if (IsCubic) {
      layer.edges_x.shape = layer.edges_y.shape = EdgeShape::cubic();
    }
    layer.edges_x.along_x = true;
    layer.edges_y.along_x = false;
    return layer;
  }
};

/// One channel of the net at one column, on the rows of the current patch.
template <class T, class K>
struct Strand {
  T raw[K::kOrder];

  /// Moves on by `step` rows of the net, keeping those that the two patches share.
  TAUT_DEVICE void shift(int step) {
    for (int l = 0; l + K::kStride < K::kOrder; ++l) {
      const int to = step > 0 ? l : K::kOrder - 1 - l;
      raw[to] = raw[step > 0 ? to + K::kStride : to - K::kStride];
    }
  }

  /// A_l, with the anchor's taken from the other values.
  [[nodiscard]] TAUT_DEVICE T row(int l) const {
    return l > 0 && Stencil::slot(l, K::kStride) == 0 ? raw[l] - raw[0] : raw[l];
  }
};

template <class T, class K>
class ValueWalker {
 public:
  static constexpr int kOwned = Quad<T>::kSize;
  static constexpr int kPerWarp = kWarp * kOwned;
  using Table = ResidualTable<T, 0, K::kOrder>;
  /// Enough for points at a sample a patch, where each of the warp's numbers has a slot.
  static constexpr int kTableEntries = K::kCoons ? 4352 / sizeof(typename Table::Entry) : 1;

  TAUT_DEVICE ValueWalker(const DenseJob<T>& job, const Seat& seat, typename Table::Entry* room)
      : job_(job),
        layer_(K::specialise(job.form.base)),
        seat_(seat),
        pitch_(job.request.targets.pitch[kValue]),
        // Where quads cannot be stored, neighbouring lanes own neighbouring numbers, so that stores still
        // coalesce.
        by_quads_(seat.count == kPerWarp && has_aligned_rows(job.request.targets.data[kValue], pitch_)),
        table_(room, kTableEntries, job.x[0], column_of(seat.first), column_of(seat.first + seat.count - 1),
               job.form.dimension) {
    const int own = by_quads_ ? seat.lane * kOwned : seat.lane;
    out_ = job.request.targets.data[kValue] + seat.row_begin * pitch_ + seat.first + own;
#pragma unroll
    for (int q = 0; q < kOwned; ++q) {
      const int number = seat.first + min(own + (by_quads_ ? q : q * kWarp), seat.count - 1);
      const int column = column_of(number);
      channel_[q] = number - column * job.form.dimension;
      x_[q] = Tabulated<T, 0>(job.x[0], column, job.request.shift_x);
      residuals_[q] = table_.at(stretch_number(job.x[0], column), channel_[q]);
      origin_[q] = job.form.origin[channel_[q]];
    }
  }

  TAUT_DEVICE void walk() {
    const TableView<T> y = job_.y[0];
    const Stretch* next = y.stretches + stretch_number(y, seat_.row_begin);
    Stencil before{0, true};
    for (int row = seat_.row_begin; row < seat_.row_end; ++next) {
      const Stretch stretch = *next;
      enter(stretch.stencil, before);
      before = stretch.stencil;
      for (const int last = min(stretch.end, seat_.row_end); row < last;) {
        const int end = K::kCoons ? min(last, row + table_.rows()) : last;
        if constexpr (K::kCoons) {
          table_.fill(layer_, job_.x[0], y, stretch, row, end, seat_.lane);
        }
        by_quads_ ? write_rows<true>(y, stretch, row, end) : write_rows<false>(y, stretch, row, end);
        row = end;
      }
    }
  }

 private:
  [[nodiscard]] TAUT_DEVICE int column_of(int number) const {
    return job_.form.dimension == 1 ? number : static_cast<unsigned>(number) / 3;
  }

  /// Contracts along x those rows of a new patch that the last one did not have.
  TAUT_DEVICE void enter(Stencil stencil, Stencil before) {
    const int order = layer_.y.order;
    const int step =
        stencil.mirrored || before.mirrored || order < K::kOrder ? 0 : stencil.anchor - before.anchor;
    const bool up = step == K::kStride;
    const bool down = step == -K::kStride;
    if (up) {
      shift(1);
    } else if (down) {
      shift(-1);
    }
    const T anchored = job_.request.shift_x == 0 ? 1 : 0;
#pragma unroll
    for (int l = 0; l < K::kOrder; ++l) {
      if ((up && l < K::kOrder - K::kStride) || (down && l >= K::kStride)) {
        continue;
      }
      // Past a low order the anchor's row repeats, and weighs nothing.
      const int index = l < order ? stencil.entry(l, K::kStride) : stencil.anchor;
#pragma unroll
      for (int q = 0; q < kOwned; ++q) {
        const auto contract = [&](int channel) {
          return row_at(layer_, K::kCoons, channel, index, x_[q], anchored).d[0];
        };
        value_[q].raw[l] = contract(channel_[q]);
        weight_[q].raw[l] = K::kRational ? contract(job_.form.dimension) : 0;
      }
    }
  }

  TAUT_DEVICE void shift(int step) {
#pragma unroll
    for (int q = 0; q < kOwned; ++q) {
      value_[q].shift(step);
      weight_[q].shift(step);
    }
  }

  template <bool ByQuads>
  TAUT_DEVICE void write_rows(const TableView<T>& y, const Stretch& stretch, int begin, int end) {
    const int shift_y = job_.request.shift_y;
    // fmin and fmax pass over a NaN unless both their arguments are one, so a missing sample gets NaN for
    // bounds.
    T low[kOwned];
    T high[kOwned];
    T anchor[kOwned];
#pragma unroll
    for (int q = 0; q < kOwned; ++q) {
      const T missing = T(0) * (value_[q].row(2 % K::kOrder) + Tabulated<T, 0>(y, stretch, begin).at.t.d[0]);
      low[q] = job_.request.low + missing;
      high[q] = job_.request.high + missing;
      anchor[q] = shift_y == 0 ? value_[q].row(0) : 0;
    }
#pragma unroll(!ByQuads ? 1 : K::kClamped ? 8 : 4)
    for (int row = begin, slot = 0; row < end; ++row, slot += table_.slots(), out_ += pitch_) {
      const Tabulated<T, 0> here(y, stretch, row, shift_y);
      const auto sum = [&](const Strand<T, K>& strand, T from) {
        for (int l = 1; l < K::kOrder; ++l) {
          from += strand.row(l) * here.weight[l].d[0];
        }
        return from;
      };
      Quad<T> quad;
#pragma unroll
      for (int q = 0; q < kOwned; ++q) {
        if (!ByQuads && seat_.lane + q * kWarp >= seat_.count) {
          break;
        }
        T number = sum(value_[q], anchor[q]);
        if constexpr (K::kCoons) {
          const auto residuals = residuals_[q][slot];
          number += residuals.of[0].d[0];
          for (int k = 1; k < K::kOrder; ++k) {
            number += x_[q].weight[k].d[0] * residuals.of[k].d[0];
          }
        }
        if constexpr (K::kRational) {
          number = number * reciprocal(sum(weight_[q], weight_[q].row(0))) + origin_[q];
        }
        quad.at[q] = K::kClamped ? std::fmin(std::fmax(number, low[q]), high[q]) : number;
        if (!ByQuads) {
          __stcs(out_ + q * kWarp, quad.at[q]);
        }
      }
      if (ByQuads) {
        stream_quad(out_, quad);
      }
    }
  }

  const DenseJob<T>& job_;
  const LayerView<T> layer_;
  const Seat seat_;
  const std::size_t pitch_;
  const bool by_quads_;
  const Table table_;
  T* out_;

  // For each number that the thread owns:
  int channel_[kOwned];
  Tabulated<T, 0> x_[kOwned];
  const typename Table::Entry* residuals_[kOwned];
  T origin_[kOwned];
  Strand<T, K> value_[kOwned] = {};
  Strand<T, K> weight_[kOwned] = {};
};

template <class T, class K>
__global__ void __launch_bounds__(kWarps* kWarp) value_kernel(const DenseJob<T>* __restrict__ jobs) {
  using Walker = ValueWalker<T, K>;
  __shared__ typename Walker::Table::Entry room[kWarps][Walker::kTableEntries];
  const DenseJob<T>& job = jobs[blockIdx.y];
  const Seat seat(kWarps, job.columns * job.form.dimension, Walker::kPerWarp, job.rows);
  if (!seat.is_idle()) {
    Walker(job, seat, room[seat.warp]).walk();
  }
}

/// Null if no instance serves the form.
template <class T>
auto kernel_for(const FormView<T>& form) -> void (*)(const DenseJob<T>*) {
  const LayerView<T>& layer = form.base;
  const int stride = layer.x.stride;
  if (form.is_blend() || !form.is_compact() || layer.y.stride != stride || stride > 2) {
    return nullptr;
  }
  if (!layer.is_coons()) {
    if (stride == 2) {
      return form.rational ? value_kernel<T, Kind<4, 2, true, false>>
                           : value_kernel<T, Kind<4, 2, false, false>>;
    }
    return form.rational ? value_kernel<T, Kind<4, 1, true, false>>
                         : value_kernel<T, Kind<4, 1, false, false>>;
  }
  const bool cubic = layer.edges_x.shape.is_cubic() && layer.edges_y.shape.is_cubic();
  if (form.rational || (stride == 2 && !cubic)) {
    return nullptr;
  }
  return stride == 2 ? value_kernel<T, Kind<4, 2, false, true, true>>
         : cubic     ? value_kernel<T, Kind<2, 1, false, true, true>>
                     : value_kernel<T, Kind<2, 1, false, true>>;
}

}  // namespace

template <class T>
bool suits_value_kernel(const FormView<T>& form, const Request<T>& request) {
  const bool shifted = request.shift_x + request.shift_y > 0;
  const bool bounded = std::isfinite(request.low) || std::isfinite(request.high);
  const bool hermite = form.base.x.stride == 2 && !form.rational && !form.base.is_coons();
  return request.order == 0 && kernel_for(form) != nullptr && !(shifted && form.base.is_coons()) &&
         (hermite || !bounded);
}

template <class T>
Launch<DenseJob<T>> value_launch(const DenseJob<T>& job) {
  return warps_over<T>(kernel_for(job.form), kWarps, job.columns * job.form.dimension, kWarp * Quad<T>::kSize,
                       job.rows);
}

template bool suits_value_kernel(const FormView<float>&, const Request<float>&);
template bool suits_value_kernel(const FormView<double>&, const Request<double>&);
template Launch<DenseJob<float>> value_launch(const DenseJob<float>&);
template Launch<DenseJob<double>> value_launch(const DenseJob<double>&);

}  // namespace taut::kernels::cuda
