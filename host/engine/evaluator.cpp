#include "taut/evaluator.hpp"

#include <fmt/format.h>

#include <memory>
#include <span>

#include "cuda/upload.hpp"
#include "engine/devices/device_selection.hpp"
#include "engine/surface_data.hpp"

namespace taut {
namespace engine {
namespace {

using namespace kernels;

/// What a surface keeps for its evaluators on one device.
template <class T>
struct PlacedView {
  EvaluatorView<T> view;
  const EvaluatorView<T>* resident = nullptr;
  Allocation memory;
};

/// The placements say where the evaluator will find the arrays of the form, and those of the trim.
template <class T, class FormPlacement, class TrimPlacement>
EvaluatorView<T> evaluator_view(const SurfaceData& surface, FormPlacement coefficients,
                                TrimPlacement tables) {
  const FormView<T> form = surface.form<T>().view(coefficients);
  const TrimTable* trim = surface.trim_table();
  const Interval x = surface.domain(Axis::x);
  const Interval y = surface.domain(Axis::y);
  const bool on_ground = !surface.georeference().is_plain();
  return {.form = form,
          .trim = trim != nullptr ? trim->view(tables) : TrimView(),
          .metric = on_ground ? surface.georeference().metric() : MapMetric(),
          .low = {x.from, y.from},
          .high = {x.to, y.to},
          .curve = surface.info().is_curve(),
          .bicubic = form.base.is_bicubic() && !form.is_blend(),
          .on_ground = on_ground};
}

template <class T>
std::shared_ptr<PlacedView<T>> place_on_host(const SurfaceData& surface) {
  auto placed = std::make_shared<PlacedView<T>>();
  placed->view = evaluator_view<T>(surface, kInHostMemory, kInHostMemory);
  placed->resident = &placed->view;
  return placed;
}

/// On the default stream, so that a model of many surfaces does not keep a stream for each.
template <class T>
std::shared_ptr<PlacedView<T>> place_on_gpu(const SurfaceData& surface, int gpu) {
  auto placed = std::make_shared<PlacedView<T>>();
  const std::unique_ptr<cuda::Queue> queue = cuda::open_queue(gpu, nullptr);
  const auto lay_out = [&](cuda::UploadBatch& batch) {
    placed->view = evaluator_view<T>(surface, batch.whole(surface.form<T>()), batch.tables());
    placed->resident = batch.append(std::span<const EvaluatorView<T>>(&placed->view, 1));
  };
  placed->memory = cuda::UploadBatch::send(*queue, lay_out).memory;
  queue->wait();  // Any stream may use it.
  return placed;
}

template <class T>
Evaluator<T> evaluator_on(const SurfaceData& surface, Device device) {
  constexpr int kHost = -1;
  const bool on_gpu = device.kind == Device::Kind::cuda;
  const int place = on_gpu ? gpus_of(device).front() : kHost;
  try {
    const auto* placed =
        static_cast<const PlacedView<T>*>(surface.evaluators().find(place, &surface.form<T>(), [&] {
          return on_gpu ? place_on_gpu<T>(surface, place) : place_on_host<T>(surface);
        }));
    return {placed->view, placed->resident, on_gpu};
  } catch (const DeviceFailure& failure) {
    throw error_on(device, failure);
  }
}

}  // namespace

void refuse_call_on_host() {
  throw Error("this evaluator is for a GPU's kernels; on the host, use one that was made for the CPU");
}

}  // namespace engine

template <class T>
Evaluator<T> Surface::evaluator(Device device) const {
  if (count() != 1) {
    throw Error(fmt::format("an evaluator needs a single surface, and the scene has {}; pick one", count()));
  }
  if (device == Device::cuda(Device::all)) {
    throw Error("an evaluator is for one GPU, not cuda:all; make one for each");
  }
  return engine::evaluator_on<T>(*parts_[0], device);
}

template Evaluator<float> Surface::evaluator(Device) const;
template Evaluator<double> Surface::evaluator(Device) const;

}  // namespace taut
