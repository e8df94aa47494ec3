// What a back end is asked to sample on one surface. No job says where its samples go, so one serves many
// calls.
#pragma once

#include <cstddef>
#include <span>

#include "core/forms/form.hpp"
#include "core/forms/point.hpp"
#include "core/forms/trim.hpp"
#include "core/jobs/fixups.hpp"

namespace taut::kernels {

/// The most samples along one axis of a grid job. It bounds the tables, and lets an int count the samples.
constexpr std::size_t kMaxJobSide = std::size_t{1} << 17U;

/// Every pairing of an x and a y. All that it refers to is in host memory.
template <class T>
struct GridJob {
  const Form<T>* form = nullptr;
  std::span<const SpanCoord> x;
  std::span<const SpanCoord> y;
  /// Where the dense kernel's samples must be done again.
  std::span<const FixupSite> fixups;
  /// Null if the whole domain is kept. Otherwise the job also has its positions, less the knots' origins.
  const TrimTable* trim = nullptr;
  std::span<const double> offsets_x;
  std::span<const double> offsets_y;
};

/// What stands in for a form's own `values` during one call.
struct OtherValues {
  NodeValues values;
  double low;  ///< Their range.
  double high;
};

/// Scattered points, or a curve's samples. The positions are in the device's memory, and the rest in the
/// host's.
template <class T>
struct PointJob {
  const Form<T>* form = nullptr;
  PointSet points;
  const TrimTable* trim = nullptr;
};

}  // namespace taut::kernels
