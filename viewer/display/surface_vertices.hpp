// The dense samples from which a surface is drawn, and their layout in one buffer of floats:
//
//     | values: part 0, part 1, ... | normals: part 0, ... | scalars: part 0, ... |
//
// Every part has the same rows and columns. A value is a height or a point. Scalars are present only for a
// colouring that cannot be worked out from the value and the normal.
#pragma once

#include <cstddef>
#include <glm/vec4.hpp>
#include <span>
#include <vector>

#include "display/colouring.hpp"
#include "display/world_transform.hpp"

namespace taut::viewer {

class SurfaceVertices {
 public:
  /// The model must outlive this. Trims are ignored here; see display/trim_edge_table.hpp.
  SurfaceVertices(const SceneModel& model, const WorldTransform& transform, Colouring colouring,
                  std::size_t side);

  [[nodiscard]] glm::ivec2 size() const { return size_; }
  [[nodiscard]] std::size_t samples() const { return model_.parts().size() * size_.x * size_.y; }
  [[nodiscard]] std::size_t dimension() const { return model_.surface().dimension(); }
  [[nodiscard]] bool has_scalars() const;
  [[nodiscard]] std::size_t normals_offset() const { return samples() * dimension(); }
  [[nodiscard]] std::size_t scalars_offset() const { return normals_offset() + samples() * 3; }
  [[nodiscard]] std::size_t float_count() const { return scalars_offset() + (has_scalars() ? samples() : 0); }

  /// Whether the kernels write every float themselves, so that the buffer may be a GPU's.
  [[nodiscard]] bool is_direct() const { return !recentred_ && colouring_ != Colouring::overshoot; }
  /// What the vertex shader must still subtract from a value: 0 if `fill_on_host` has subtracted the origin.
  [[nodiscard]] glm::dvec3 residual_origin() const { return recentred_ ? glm::dvec3(0) : origin_; }

  /// For each part's columns and then its rows: the position less the origin, the index coordinate, the
  /// fraction of the domain, and 0.
  [[nodiscard]] std::vector<glm::vec4> axes() const;

  // What a plan needs to sample one part directly.
  [[nodiscard]] const std::vector<ModelPart>& parts() const { return model_.parts(); }
  [[nodiscard]] Grid grid(std::size_t part) const;
  [[nodiscard]] std::vector<Field> fields() const;
  [[nodiscard]] std::vector<Output> outputs(std::size_t part, std::span<float> buffer) const;

  /// For vertices that are not direct: samples in doubles, and works the floats out from them.
  void fill_on_host(std::span<float> buffer) const;

 private:
  struct PartFloats {
    std::span<float> values;
    std::span<float> normals;
    std::span<float> scalars;
  };

  [[nodiscard]] std::vector<double> coords(const ModelPart& part, int axis) const;
  [[nodiscard]] PartFloats floats_of(std::size_t part, std::span<float> buffer) const;
  void fill_part_on_host(const ModelPart& part, const PartFloats& floats) const;

  const SceneModel& model_;
  glm::dvec3 origin_;
  bool recentred_;
  Colouring colouring_;
  glm::ivec2 size_;
};

}  // namespace taut::viewer
