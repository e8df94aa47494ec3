// Surfaces as a triangle mesh, streamed with two rows of vertices in memory. A format that stores vertices
// and triangles apart traverses the mesh once for each: sampling again costs less than keeping the samples
// would.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/geometry.hpp"
#include "base/output_file.hpp"
#include "engine/band_sampler.hpp"
#include "mesh/surface_grid.hpp"
#include "mesh/triangle_stream.hpp"

namespace taut::mesh {

/// What a format can store positions as.
enum class PositionStorage : std::uint8_t { floats, floats_or_doubles };

/// The bytes that a format takes for one vertex and for one triangle.
struct ElementBytes {
  std::size_t vertex = 0;
  std::size_t triangle = 0;
};

class Tessellation {
 public:
  /// `passes` is the number of traversals to come, for reporting progress. `tolerance` applies if the
  /// sampler's options give none.
  Tessellation(engine::BandSampler& sampler, PositionStorage storage, std::size_t passes,
               std::optional<double> tolerance = {});

  /// Whether positions must be stored as doubles: because the options ask for f64, or floats are too coarse.
  [[nodiscard]] bool needs_doubles() const { return doubles_; }
  /// The offset subtracted from every position. It is zero unless the format has only floats and the surfaces
  /// lie too far from the origin for them.
  [[nodiscard]] Vec3 origin() const { return origin_; }
  /// The unit of the positions, as one line of ASCII. Empty if it is not known.
  [[nodiscard]] std::string unit() const;

  /// The requested fields other than the values and the normals.
  [[nodiscard]] std::vector<Field> other_fields() const;
  /// Throws if `other_fields` is not empty. `what` names the format.
  void refuse_other_fields(std::string_view what) const;

  /// Throws if the whole grids would not fit on the disk, unless holes or trims may save enough.
  void require_room(const OutputFile& file, ElementBytes bytes) const;
  /// Counts the elements in a first traversal, and reserves their space in the file. `also` receives the
  /// vertices.
  ElementCounts count(OutputFile& file, ElementBytes bytes, const MeshVisitor& also = {});

  ElementCounts traverse(const MeshVisitor& visitor);

 private:
  void choose_storage(PositionStorage storage, std::optional<double> tolerance);
  void traverse_part(std::size_t index, const MeshVisitor& visitor, ElementCounts& counts);
  void note(const std::string& text) const;

  engine::BandSampler& sampler_;
  Run run_;
  Precision sampling_ = Precision::f64;
  std::vector<SurfaceGrid> parts_;
  bool doubles_ = false;
  Vec3 origin_{};
  std::size_t passes_;
  std::size_t done_ = 0;  // Samples, over all passes.
  std::optional<ElementCounts> first_;
};

}  // namespace taut::mesh
