// A scene together with its built surface.
//
// The viewer addresses a surface in index coordinates (u, v): 2.5 lies halfway from node 2 to node 3, in the
// scene's order. Patch borders are then whole numbers on every axis, however uneven or descending it is.
#pragma once

#include <cstddef>
#include <glm/mat2x2.hpp>
#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <memory>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "document/numerics.hpp"
#include "taut/handles.hpp"
#include "taut/surface.hpp"

namespace taut::viewer {

using IndexCoords = std::span<const double>;

/// `count` index coordinates from node 0 to node `last`. They include every node if `count` is large enough,
/// and are otherwise all nodes, so that neither a crease nor the rim of a hole falls between two samples.
std::vector<double> node_aligned_coords(int last, std::size_t count);

/// A position on one of the scene's surfaces, in index coordinates.
struct SurfaceLocation {
  std::size_t part = 0;
  glm::dvec2 uv{};
  bool operator==(const SurfaceLocation&) const = default;
};

/// The numbers that a user can move: a scene's `values`, or the control `points` of a NURBS.
struct EditableData {
  std::string_view key;
  Array numbers;  ///< [row][column][component], whatever the scene's own rank.

  [[nodiscard]] glm::ivec2 size() const { return {numbers.shape()[1], numbers.shape()[0]}; }
};

/// One surface or curve. Curves of one or two dimensions lie in the xz plane, so that up is always z.
class ModelPart {
 public:
  ModelPart(Surface surface, const Scene& scene, Run run);

  [[nodiscard]] const Surface& surface() const { return surface_; }
  [[nodiscard]] const Scene& scene() const { return scene_; }
  [[nodiscard]] const std::optional<EditableData>& data() const { return data_; }
  [[nodiscard]] bool has_control_points() const { return data_ && data_->key == "points"; }
  [[nodiscard]] glm::ivec2 last_node() const;

  [[nodiscard]] double position(Axis axis, double coord) const;
  /// How far through the domain a position lies, from 0 to 1.
  [[nodiscard]] double domain_fraction(Axis axis, double position) const;
  [[nodiscard]] Grid grid(IndexCoords us, IndexCoords vs) const;

  // Each gives a result for every pairing of a u and a v, with u running fastest.
  [[nodiscard]] std::vector<double> sample(IndexCoords us, IndexCoords vs, Field field) const;
  [[nodiscard]] std::vector<glm::dvec3> points(IndexCoords us, IndexCoords vs) const;
  /// The points of an isoparametric line: `along` on one axis (0 or 1), and `across` fixed on the other.
  [[nodiscard]] std::vector<glm::dvec3> isoline(int axis, IndexCoords along, double across) const;
  /// How far each height lies above (+) or below (-) the range of its cell's corners.
  [[nodiscard]] std::vector<double> overshoot(IndexCoords us, IndexCoords vs) const;

  [[nodiscard]] glm::dvec3 point(glm::dvec2 uv) const;
  /// The data or control point; where the scene has neither, the surface's point at that node.
  [[nodiscard]] glm::dvec3 data_point(glm::ivec2 index) const;
  [[nodiscard]] glm::ivec2 data_size() const { return data_ ? data_->size() : last_node() + 1; }
  /// The components that the scene stores for `point`.
  [[nodiscard]] std::vector<double> value_at(glm::dvec3 point) const;

 private:
  [[nodiscard]] glm::dvec3 to_point(glm::dvec2 uv, const double* value) const;

  Surface surface_;
  Scene scene_;
  Run run_;
  std::optional<EditableData> data_;
  Precision precision_ = Precision::f64;
};

class SceneModel {
 public:
  /// Throws an Error if the scheme refuses the scene.
  explicit SceneModel(Scene scene, const Run& run = {});

  [[nodiscard]] const Scene& scene() const { return scene_; }
  [[nodiscard]] const Surface& surface() const { return surface_; }
  [[nodiscard]] const std::vector<ModelPart>& parts() const { return parts_; }
  [[nodiscard]] const Run& run() const { return run_; }
  [[nodiscard]] bool is_curve() const { return surface_.is_curve(); }
  [[nodiscard]] bool is_plane_curve() const { return is_curve() && surface_.dimension() < 3; }
  [[nodiscard]] bool has_heights() const { return surface_.dimension() == 1; }
  [[nodiscard]] std::size_t data_count() const;
  /// Null unless the model is a single `blend` surface. Made when first asked for.
  [[nodiscard]] const Handles* handles() const;

  /// The same surfaces without their trims. Made when first asked for.
  [[nodiscard]] const SceneModel& without_trims() const;
  /// The Jacobian from (x, y) to distances on the ground, at the middle of a raster that is rotated or in
  /// degrees. The identity for anything else.
  [[nodiscard]] glm::dmat2 ground_jacobian() const;

  /// The columns and rows that each part gets, for a total of about `side` squared samples.
  [[nodiscard]] glm::ivec2 samples_per_part(std::size_t side) const;

 private:
  Scene scene_;
  Run run_;
  Surface surface_;
  std::vector<ModelPart> parts_;
  mutable std::optional<Handles> handles_;
  mutable std::shared_ptr<const SceneModel> untrimmed_;
};

/// The scene itself, or one of its `surfaces`.
const Scene& part_scene(const Scene& scene, std::size_t part);

}  // namespace taut::viewer
