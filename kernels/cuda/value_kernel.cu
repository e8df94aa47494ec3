// The lean dense kernel: one field, stored 16 bytes at a time.
#include "cuda/value_walk.cuh"

namespace taut::kernels::cuda {
namespace {

/// Writes some rows of one patch, and moves `weights` and `out` on.
template <bool ByQuads, class T, class K>
TAUT_DEVICE void write_rows(const ValueWalker<T, K>& walker, const Request<T>& request,
                            RowWeights<T>& weights, const WarpTile& tile, int rows, T*& out,
                            std::size_t pitch) {
  constexpr int kOwned = Quad<T>::kSize;
  const int shift_y = request.shift_y;
  // fmin and fmax pass over a NaN unless both their arguments are one, so a missing sample gets NaN for
  // bounds.
  T low[kOwned];
  T high[kOwned];
  T anchor[kOwned];
  const T any_weight = (*weights)[1];
#pragma unroll
  for (int q = 0; q < kOwned; ++q) {
    const T missing = T(0) * (walker.row(q, 2 % K::kOrder) + any_weight);
    low[q] = pinned_in_register(request.low + missing);
    high[q] = pinned_in_register(request.high + missing);
    anchor[q] = pinned_in_register(shift_y == 0 ? walker.row(q, 0) : 0);
  }
#pragma unroll(!ByQuads ? 1 : K::kClamped ? 8 : 4)
  for (int row = 0; row < rows; ++row, ++weights, out += pitch) {
    const FourNumbers<T> here = *weights;
    Quad<T> quad;
#pragma unroll
    for (int q = 0; q < kOwned; ++q) {
      if (!ByQuads && tile.lane + q * kWarp >= tile.count) {
        break;
      }
      const T number = walker.sum(q, here, row, anchor[q]);
      quad.at[q] = K::kClamped ? std::fmin(std::fmax(number, low[q]), high[q]) : number;
      if (!ByQuads) {
        __stcs(out + q * kWarp, quad.at[q]);
      }
    }
    if (ByQuads) {
      stream_quad(out, quad);
    }
  }
}

template <class T, class K>
__global__ void __launch_bounds__(kValueWarps* kWarp)
    value_kernel(const DenseJob<T>* __restrict__ jobs, const __grid_constant__ Call<T> call) {
  using Walker = ValueWalker<T, K>;
  const DenseJob<T>& job = jobs[blockIdx.y];
  const WarpTile tile(value_layout<T>(job.form.dimension), call.block);
  if (tile.is_idle()) {
    return;
  }
  const Request<T> request{0, 0, job.request.shift_y, job.request.low, job.request.high};
  RowWeights<T> weights(job.y[0], tile.row_begin, request.shift_y);
  const std::size_t pitch = call.targets.pitch[kValue];
  T* out = call.targets.data[kValue];
  // Where quads cannot be stored, neighbouring lanes own neighbouring numbers, so that stores still coalesce.
  const bool by_quads = tile.count == Walker::kPerWarp && has_aligned_rows(out, pitch);
  out += call.target_row(job.surface, tile.row_begin) * pitch + tile.offset +
         (by_quads ? tile.lane * Walker::kOwned : tile.lane);
  Walker walker(job, tile, by_quads);
  walker.walk([&](const SpanRun& /*run*/, int begin, int end) {
    if (by_quads) {
      write_rows<true>(walker, request, weights, tile, end - begin, out, pitch);
    } else {
      write_rows<false>(walker, request, weights, tile, end - begin, out, pitch);
    }
  });
}

/// Null if no instance serves the form.
template <class T>
auto kernel_for(const FormView<T>& form) -> void (*)(const DenseJob<T>*, Call<T>) {
  const LayerView<T>& layer = form.base;
  const int stride = layer.x.stride;
  if (form.is_blend() || !form.is_compact() || layer.y.stride != stride || stride > 2) {
    return nullptr;
  }
  if (!layer.is_coons()) {
    if (stride == 2) {
      return form.rational ? value_kernel<T, FormShape<4, 2, true, false>> : value_kernel<T, HermiteShape>;
    }
    return form.rational ? value_kernel<T, FormShape<4, 1, true, false>>
                         : value_kernel<T, FormShape<4, 1, false, false>>;
  }
  const bool cubic = layer.edges_x.shape.is_cubic() && layer.edges_y.shape.is_cubic();
  if (form.rational || (stride == 2 && !cubic)) {
    return nullptr;
  }
  return stride == 2 ? value_kernel<T, FormShape<4, 2, false, true, true>>
         : cubic     ? value_kernel<T, CubicCoonsShape>
                     : value_kernel<T, FormShape<2, 1, false, true>>;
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
Kernel value_kernel_for(const FormView<T>& form) {
  return {kernel_for(form), value_layout<T>(form.dimension)};
}

template bool suits_value_kernel(const FormView<float>&, const Request<float>&);
template bool suits_value_kernel(const FormView<double>&, const Request<double>&);
template Kernel value_kernel_for(const FormView<float>&);
template Kernel value_kernel_for(const FormView<double>&);

}  // namespace taut::kernels::cuda
