// Samples as a mesh, with two rows of it in memory at a time. A format that keeps its vertices and its
// triangles apart walks it once for each: sampling again costs less than keeping the samples would.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "base/output_file.hpp"
#include "engine/band_sampler.hpp"
#include "mesh/mesh_sheet.hpp"
#include "mesh/mesh_walk.hpp"

namespace taut::io {

/// What a format can store positions as.
enum class Reals : std::uint8_t { floats, floats_or_doubles };

/// The bytes that a format takes for each.
struct MeshBytes {
  std::size_t vertex = 0;
  std::size_t triangle = 0;
};

class Mesh {
 public:
  /// `walks` is how many will be taken, for the job's progress. A tolerance here serves if the job has none.
  Mesh(engine::BandSampler& sampler, Reals reals, std::size_t walks, std::optional<double> tolerance = {});

  /// Whether positions are to be stored as doubles: if the job says so, or floats are too coarse.
  [[nodiscard]] bool needs_doubles() const { return doubles_; }
  /// What has been taken from every position. It is zero, unless only floats are to be had and the surfaces
  /// lie too far out for them.
  [[nodiscard]] Vector origin() const { return origin_; }
  /// Of the positions, on one line. Empty if it is not known.
  [[nodiscard]] std::string unit() const;

  /// The job's fields, but for the values and the normals.
  [[nodiscard]] std::vector<Field> other_fields() const;
  /// Throws if there are any. `what` is the format.
  void refuse_other_fields(std::string_view what) const;

  /// Throws if the whole grids would not fit on the disk, unless holes or trims may save enough.
  void require_room(const OutputFile& file, MeshBytes bytes) const;
  /// Takes a first walk, and claims the room for what it finds.
  MeshTally count(OutputFile& file, MeshBytes bytes, const MeshWalk& also = {});

  MeshTally walk(const MeshWalk& walk);

 private:
  void choose_storage(Reals reals, std::optional<double> tolerance);
  void walk_sheet(std::size_t index, const MeshWalk& walk, MeshTally& tally);
  void note(const std::string& text) const;

  engine::BandSampler& sampler_;
  Run run_;
  Precision sampling_ = Precision::f64;
  std::vector<MeshSheet> sheets_;
  bool doubles_ = false;
  Vector origin_;
  std::size_t walks_;
  std::size_t done_ = 0;  // Samples, over all walks.
  std::optional<MeshTally> first_;
};

}  // namespace taut::io
