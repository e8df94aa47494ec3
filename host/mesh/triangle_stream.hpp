// Turns the bands of one surface into vertices and triangles.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "base/geometry.hpp"
#include "engine/band_sampler.hpp"
#include "mesh/surface_grid.hpp"
#include "mesh/trim_cutting.hpp"

namespace taut::mesh {

struct Vertex {
  Vec3 position{};
  Vec3 normal{};                       ///< Zero where there is none, or the visitor did not ask for it.
  std::span<const double> attributes;  ///< The components of the visitor's attributes, in order.
  std::size_t surface = 0;
  std::size_t index = 0;  ///< Over all the surfaces.
};

struct MeshVisitor {
  bool normals = false;
  std::vector<Field> attributes;
  /// Called for each vertex, before any triangle that uses it. Either may be empty.
  std::function<void(const Vertex&)> vertex;
  /// Anticlockwise, seen from the normal's side. None has zero area, or touches a quad with a missing corner.
  std::function<void(const Vertex&, const Vertex&, const Vertex&)> triangle;
};

struct ElementCounts {
  std::size_t vertices = 0;
  std::size_t triangles = 0;  ///< Complete only if the visitor takes triangles.
};

class TriangleStream {
 public:
  struct StreamOptions {
    std::size_t surface = 0;
    Vec3 origin{};        ///< Subtracted from every position.
    bool floats = false;  ///< Whether to drop triangles that degenerate when rounded to floats.
  };

  TriangleStream(const SurfaceGrid& part, const MeshVisitor& visitor, StreamOptions options, const Run& run,
                 ElementCounts& counts);

  /// The fields that each band must hold.
  [[nodiscard]] const std::vector<Field>& fields() const { return fields_; }
  /// Takes whole rows, in order.
  void add(const engine::Band& band);

 private:
  /// Vertices, with the numbers that their attributes refer to.
  struct VertexRow {
    std::vector<Vertex> vertices;
    std::vector<double> numbers;
  };

  [[nodiscard]] VertexRow make_row(std::size_t count) const;
  /// Sets vertex `i` from sample `k` of a band, which lies at `x` and `y`.
  void load(VertexRow& row, std::size_t i, const engine::Band& band, std::size_t k, double x, double y) const;
  void sample_loops(const Run& run);
  void emit_vertex(Vertex& vertex);
  void add_cut_row(const CutGrid::CutRow& row);
  void add_quad(std::size_t i, double y_step);
  void add_triangle(Vertex& a, Vertex& b, Vertex& c);

  const SurfaceGrid& part_;
  const MeshVisitor& visitor_;
  StreamOptions options_;
  ElementCounts& counts_;
  std::vector<Field> fields_;  // The attributes come first.
  std::size_t value_field_ = 0;
  std::size_t attribute_count_ = 0;
  std::vector<double> x_;
  std::vector<double> y_;
  VertexRow row_;
  VertexRow before_;
  std::optional<CutGrid> cut_;
  VertexRow on_loops_;
};

}  // namespace taut::mesh
