#pragma once

#include <atomic>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <tuple>
#include <vector>

#include "core/fixups.hpp"
#include "core/trim.hpp"
#include "schemes/model.hpp"
#include "taut/georeference.hpp"
#include "taut/sampling.hpp"

namespace taut::kernels::cuda {
class Queue;
}

namespace taut::engine {

/// One surface of a scene. Its coefficients are made when they are first needed, once for each precision and
/// each GPU. Any number of threads may ask at once.
class SurfaceData {
 public:
  explicit SurfaceData(Scene scene, std::shared_ptr<scheme::BuildCache> shelf = {});

  [[nodiscard]] const Scene& scene() const { return scene_; }
  [[nodiscard]] const scheme::SurfaceInfo& info() const { return model_.info; }
  [[nodiscard]] const Georeference& georeference() const { return georeference_; }
  [[nodiscard]] const std::vector<double>& nodes(Axis axis) const {
    return axis == Axis::x ? info().x : info().y;
  }
  [[nodiscard]] Interval extent(Axis axis) const { return {nodes(axis).front(), nodes(axis).back()}; }

  template <class T>
  [[nodiscard]] const kernels::Form<T>& form() const;
  /// The form in the memory of the queue's GPU, or of the host if there is no queue.
  template <class T>
  [[nodiscard]] kernels::FormView<T> view(kernels::cuda::Queue* queue) const;

  /// The places where a dense kernel's samples must be done again: always, and for fields that need the
  /// normal.
  template <class T>
  [[nodiscard]] std::span<const kernels::Seam> rims() const;
  template <class T>
  [[nodiscard]] std::span<const kernels::Seam> poles() const;

  /// Null if the whole domain is kept.
  [[nodiscard]] const scheme::Trim* trim() const { return model_.trim.get(); }
  /// Of a surface that has a trim.
  [[nodiscard]] const kernels::TrimTable& trim_table() const;

  /// Whether a GPU has failed this surface under the automatic device, which then does not try again.
  [[nodiscard]] bool gpu_has_failed() const { return gpu_has_failed_; }
  void note_gpu_failure() const { gpu_has_failed_ = true; }

 private:
  template <class T>
  struct Resident {
    std::shared_ptr<void> memory;
    kernels::FormView<T> view;
  };

  template <class T>
  struct Cache {
    std::recursive_mutex mutex;
    std::optional<kernels::Form<T>> form;
    std::optional<std::vector<kernels::Seam>> rims;
    std::optional<std::vector<kernels::Seam>> poles;
    std::map<int, Resident<T>> residents;
  };

  template <class T>
  Cache<T>& cache() const {
    return std::get<Cache<T>>(caches_);
  }

  Scene scene_;
  scheme::Model model_;
  Georeference georeference_;
  mutable std::tuple<Cache<float>, Cache<double>> caches_;
  mutable std::recursive_mutex trim_mutex_;
  mutable std::optional<kernels::TrimTable> trim_table_;
  mutable std::atomic<bool> gpu_has_failed_ = false;
};

using SurfaceList = std::span<const std::shared_ptr<const SurfaceData>>;

}  // namespace taut::engine
