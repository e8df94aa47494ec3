// A surface at one point at a time, inline, in your own loop or CUDA kernel:
//
//   const taut::Evaluator<float> e = surface.evaluator<float>(taut::Device::cuda(0));
//   my_kernel<<<blocks, threads>>>(e);   // which calls e.height(x, y), e.point(x, y) or e.jet(x, y)
#pragma once

// The kernels' source comes with this header. Outside taut, it sets off no warning and leaves no macro.
#ifndef TAUT_OWN_SOURCE
#pragma GCC system_header
#endif

#include "taut/detail/forms/evaluation.hpp"
#include "taut/surface.hpp"

namespace taut {

namespace engine {
/// Throws the Error for a GPU's evaluator that is called on the host.
[[noreturn]] void refuse_call_on_host();
}  // namespace engine

/// Has the members x, y and z.
template <class T>
using Vector3 = kernels::Vector<T>;

/// A point, with its first and second derivatives.
template <class T>
struct PointJet {
  Vector3<T> value;
  Vector3<T> dx;
  Vector3<T> dy;
  Vector3<T> dxx;
  Vector3<T> dxy;
  Vector3<T> dyy;
};

/// Gives the samples of Surface::sample, to rounding, on the device that Surface::evaluator made it for. It
/// is trivially copyable, safe to share between threads, and valid while any copy of its surface lives.
///
/// A position outside the domain moves to the border. The result is NaN in a hole, where a trim cuts, and for
/// a position that is NaN. A curve ignores y.
template <class T>
class Evaluator {
 public:
  /// The z of `point`.
  [[nodiscard]] TAUT_HOST_DEVICE T height(double x, double y = 0) const { return point(x, y).z; }

  /// Heights give (x, y, height), and a plane curve has z = 0.
  [[nodiscard]] TAUT_HOST_DEVICE Vector3<T> point(double x, double y = 0) const {
    return evaluate<0>(x, y).derivative(kernels::kValue);
  }

  /// The derivatives of heights are in each z. On a georeferenced raster, they are toward east and north.
  [[nodiscard]] TAUT_HOST_DEVICE PointJet<T> jet(double x, double y = 0) const {
    const kernels::SurfaceJet<T, 2, 3> f = evaluate<2>(x, y);
    return {f.derivative(kernels::kValue), f.derivative(kernels::kDx),  f.derivative(kernels::kDy),
            f.derivative(kernels::kDxx),   f.derivative(kernels::kDxy), f.derivative(kernels::kDyy)};
  }

  /// Whether the position lies in the domain, to rounding. Holes and trims make no difference.
  [[nodiscard]] TAUT_HOST_DEVICE bool contains(double x, double y = 0) const {
    check_device();
    const auto within = [](const kernels::KnotsView& knots, double position) {
      return !std::isnan(position) && !kernels::Domain(knots).excludes(position);
    };
    return within(view_.form.x, x) && (view_.curve || within(view_.form.y, y));
  }

  // For the library's own use.
  Evaluator(const kernels::EvaluatorView<T>& view, const kernels::EvaluatorView<T>* resident, bool on_gpu)
      : view_(view), resident_(resident), on_gpu_(on_gpu) {}

 private:
  template <int N>
  [[nodiscard]] TAUT_HOST_DEVICE kernels::SurfaceJet<T, N, 3> evaluate(double x, double y) const {
    check_device();
    return kernels::evaluate<N>(view_, *resident_, x, y);
  }

  TAUT_HOST_DEVICE void check_device() const {
#ifndef __CUDA_ARCH__
    if (on_gpu_) {
      engine::refuse_call_on_host();
    }
#endif
  }

  kernels::EvaluatorView<T> view_;
  const kernels::EvaluatorView<T>* resident_;
  bool on_gpu_;
};

}  // namespace taut

#ifndef TAUT_OWN_SOURCE
#undef TAUT_HOST_DEVICE
#undef TAUT_HOST_DEVICE_NOINLINE
#undef TAUT_INLINED
#undef TAUT_PRAGMA
#undef TAUT_UNROLL
#undef TAUT_UNROLL_ALL
#undef TAUT_UNROLL_SHORT
#endif
