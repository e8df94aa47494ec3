// A survey tallies the samples of one surface. On a grid, dense kernels do that as they make the samples.
// What they cannot take is sampled into a small buffer and tallied from there: the rims of holes, and all of
// a curve, of scattered points, and of a surface that is trimmed or rotated.
#pragma once

#include <memory>
#include <mutex>
#include <optional>
#include <variant>

#include "analysis/quadrature.hpp"
#include "engine/blocks.hpp"
#include "taut/georeference.hpp"
#include "taut/measures.hpp"

namespace taut::engine {

/// What the surveys of many surfaces have in common. Any number of threads may use it at once.
template <class T>
class Brief {
 public:
  /// `gathered` has the bits of kernels::Gathered. Errors need a grid, and [rows][columns][dimension] numbers
  /// for it.
  Brief(std::variant<Grid, Points> sites, Outside outside, unsigned gathered, Array reference = {});

  /// Null for scattered points.
  std::shared_ptr<const Chart<T>> chart(const SurfaceData& part, const kernels::MapMetric& ground) const;

  const std::variant<Grid, Points> sites;
  const Outside outside;
  const unsigned gathered;
  const Array reference;
  const kernels::Buffer<T> reference_heights;  ///< The same, packed.

 private:
  mutable std::mutex mutex_;
  mutable std::shared_ptr<const Chart<T>> last_;
};

template <class T>
class Survey {
 public:
  /// Builds the surface's coefficients. It refers to the brief.
  Survey(std::shared_ptr<const SurfaceData> part, const Brief<T>& brief);

  /// The samples, and those of them that are for dense kernels.
  [[nodiscard]] Block whole() const;
  [[nodiscard]] Blocks dense_blocks() const;
  [[nodiscard]] bool is_dense() const { return dense_; }

  /// `place(array)` says where the kernel will find each array.
  template <class Placement>
  [[nodiscard]] kernels::TallyJob<T> job(const Block& block, Placement place) const {
    const kernels::Form<T>& form = part_->form<T>();
    kernels::Gauges<T> gauges{.gathered = gathered_, .noise = static_cast<T>(noise())};
    if ((gathered_ & kernels::kShapes) != 0) {
      gauges.widths = place(chart_->widths) + block.column;
      gauges.weights = place(chart_->weights) + block.column;
      gauges.rows = place(chart_->row_marks) + block.row;
    }
    if ((gathered_ & kernels::kOvershoots) != 0) {
      gauges.corners = corners(place);
    }
    if ((gathered_ & kernels::kErrors) != 0) {
      gauges.reference_pitch = chart_->columns.size();
      gauges.reference = place(brief_.reference_heights) + block.row * gauges.reference_pitch + block.column;
    }
    return {{&form, form.view(place), std::span(chart_->x.places).subspan(block.column, block.columns),
             std::span(chart_->y.places).subspan(block.row, block.rows)},
            gauges};
  }

  /// Everything that those jobs leave out, sampled on the run's device.
  [[nodiscard]] kernels::Tally<double> rest(const Run& run) const;

  /// Of a survey that gathers overshoots.
  template <class Placement>
  [[nodiscard]] kernels::Corners<T> corners(Placement place) const {
    if (nodes_.size() > 0) {
      return {place(nodes_), part_->info().is_curve() ? 0 : part_->nodes(Axis::x).size()};
    }
    const kernels::LayerView<T> base = part_->form<T>().base.view(place);
    return {base.net, base.y.stride * base.columns, static_cast<std::size_t>(base.x.stride)};
  }

  /// What rounding may do to a derivative, in a span's own parameters.
  [[nodiscard]] double noise() const;
  /// Roughly the memory that it holds.
  [[nodiscard]] std::size_t bytes() const;
  [[nodiscard]] const SurfaceData& part() const { return *part_; }

  /// Without the trends, from its tally joined with those of the scene's other surfaces.
  [[nodiscard]] Measures measures(const kernels::Tally<double>& tally) const;

 private:
  class Gleaner;

  void sample_nodes();

  std::shared_ptr<const SurfaceData> part_;
  const Brief<T>& brief_;
  Georeference where_;
  unsigned gathered_;
  std::shared_ptr<const Chart<T>> chart_;
  bool dense_;
  kernels::Buffer<T> nodes_;  ///< The heights there, on ascending axes, unless the net holds them.
};

/// For `job` and `corners`, on the CPU.
constexpr auto kInHostMemory = [](const auto& array) { return array.data(); };

}  // namespace taut::engine
