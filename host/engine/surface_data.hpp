#pragma once

#include <array>
#include <atomic>
#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <tuple>
#include <vector>

#include "core/forms/trim.hpp"
#include "core/jobs/fixups.hpp"
#include "schemes/model.hpp"
#include "taut/georeference.hpp"
#include "taut/sampling.hpp"

namespace taut::engine {

/// Differences and slopes need some room above the data.
constexpr double kLargestInF32 = 1e36;

/// One surface of a scene. Its coefficients are made when they are first needed, once for each precision. Any
/// number of threads may ask at once.
class SurfaceData {
 public:
  explicit SurfaceData(Scene scene, std::shared_ptr<scheme::BuildCache> cache = {});

  [[nodiscard]] const Scene& scene() const { return scene_; }
  [[nodiscard]] const scheme::SurfaceInfo& info() const { return model_.info; }
  [[nodiscard]] const Georeference& georeference() const { return georeference_; }
  [[nodiscard]] const std::vector<double>& nodes(Axis axis) const {
    return axis == Axis::x ? info().x : info().y;
  }
  [[nodiscard]] Interval extent(Axis axis) const { return {nodes(axis).front(), nodes(axis).back()}; }
  [[nodiscard]] Interval domain(Axis axis) const;

  [[nodiscard]] bool offers(kernels::NetLayout layout) const { return model_.offers(layout); }
  /// In that layout if the scheme offers it, and with a net of rows otherwise.
  template <class T>
  [[nodiscard]] const kernels::Form<T>& form(kernels::NetLayout layout = kernels::NetLayout::rows) const;
  /// This builds no net where the scheme can do without, and nor does `fixup_sites`.
  template <class T>
  [[nodiscard]] const kernels::Knots& knots(Axis axis) const {
    return axis == Axis::x ? cheapest_form<T>().x : cheapest_form<T>().y;
  }
  /// Where a dense kernel's samples of these fields must be done again.
  template <class T>
  [[nodiscard]] std::span<const kernels::FixupSite> fixup_sites(kernels::FieldSet fields) const;

  /// Both are null if the whole domain is kept.
  [[nodiscard]] const scheme::Trim* trim() const { return model_.trim.get(); }
  [[nodiscard]] const kernels::TrimTable* trim_table() const;

  /// What its evaluators point to, for each device and precision.
  [[nodiscard]] kernels::DeviceCopies& evaluators() const { return evaluators_; }

  /// Set once a GPU has failed this surface under the automatic device, which then does not try again.
  [[nodiscard]] const std::shared_ptr<std::atomic<bool>>& gpu_failed() const { return gpu_failed_; }

 private:
  template <class T>
  struct Coefficients {
    std::recursive_mutex mutex;
    std::array<std::optional<kernels::Form<T>>, 3> forms;  ///< By layout.
    std::optional<std::vector<kernels::FixupSite>> rims;
    std::optional<std::vector<kernels::FixupSite>> rims_and_poles;
  };

  /// The one with a net of rows if that exists already, and otherwise the lightest that the scheme offers.
  template <class T>
  [[nodiscard]] const kernels::Form<T>& cheapest_form() const;

  Scene scene_;
  scheme::Model model_;
  Georeference georeference_;
  mutable std::tuple<Coefficients<float>, Coefficients<double>> coefficients_;
  mutable std::recursive_mutex trim_mutex_;
  mutable std::optional<kernels::TrimTable> trim_table_;
  mutable kernels::DeviceCopies evaluators_;
  std::shared_ptr<std::atomic<bool>> gpu_failed_ = std::make_shared<std::atomic<bool>>();
};

/// At least one, and all of one kind.
using SurfaceList = std::vector<std::shared_ptr<const SurfaceData>>;

}  // namespace taut::engine
