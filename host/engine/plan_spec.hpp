// What a plan samples, and the checks of what a caller gives it.
#pragma once

#include <cstdint>
#include <span>

#include "core/blocks.hpp"
#include "engine/surface_data.hpp"
#include "taut/surface.hpp"

namespace taut::engine {

using kernels::Block;
using kernels::Blocks;
using kernels::FieldSet;

/// Everything about a plan but its surfaces.
struct PlanSpec {
  enum class Use : std::uint8_t {
    once,        ///< One pass through the samples, so tables are not kept.
    repeatedly,  ///< Tables are kept, within the run's budget.
    reduction,   ///< One pass, of which only a summary returns.
  };

  Sites sites;
  FieldSet fields = 0;
  Run run;
  Use use = Use::once;
  /// Whether the derivatives of a raster that is rotated or in degrees are per length on the ground, toward
  /// east and north. Otherwise they are along its own axes.
  bool on_ground = true;
};

inline kernels::PositionList positions_along(const Points& points, Axis axis) {
  const CoordinatePointer first = axis == Axis::x ? points.x : points.y;
  return first.floats() != nullptr ? kernels::PositionList(first.floats(), points.stride)
                                   : kernels::PositionList(first.doubles(), points.stride);
}

/// All the samples. Throws if the sites do not suit the surfaces.
Block whole_block(const SurfaceList& surfaces, const Sites& sites);
/// For scattered points.
void require_single(const SurfaceList& surfaces);

/// Throws if there is none, one stands twice, or the surface has no such field.
FieldSet field_set(const Surface& surface, std::span<const Field> fields);
FieldSet field_set(const Surface& surface, std::span<const Output> outputs);

/// Throws unless each output has this precision, and room for the block.
template <class T>
kernels::Targets<T> targets_of(std::span<const Output> outputs, const Block& block, int dimension);

/// Returns `work(T())` for float or double.
template <class Work>
decltype(auto) in_precision(Precision precision, Work work) {
  if (precision == Precision::f32) {
    return work(float());
  }
  return work(double());
}

}  // namespace taut::engine
