// Turns the bands of one surface into vertices and triangles.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "base/geometry.hpp"
#include "engine/band_sampler.hpp"
#include "mesh/mesh_cut.hpp"
#include "mesh/mesh_sheet.hpp"

namespace taut::io {

struct Vertex {
  Vector position;
  Vector normal;                       ///< Zero where there is none, or the walk did not ask for it.
  std::span<const double> attributes;  ///< The components of each of the walk's, in order.
  std::size_t surface = 0;
  std::size_t index = 0;  ///< Over all the surfaces.
};

struct MeshWalk {
  bool normals = false;
  std::vector<Field> attributes;
  /// Called for each vertex, before any triangle that uses it. Either may be empty.
  std::function<void(const Vertex&)> vertex;
  /// Anticlockwise, seen from the normal's side. None has zero area, or touches a quad with a missing corner.
  std::function<void(const Vertex&, const Vertex&, const Vertex&)> triangle;
};

struct MeshTally {
  std::size_t vertices = 0;
  std::size_t triangles = 0;  ///< Complete only if the walk took them.
};

class SheetWalker {
 public:
  struct Setting {
    std::size_t surface = 0;
    Vector origin;        ///< Taken from every position.
    bool floats = false;  ///< Whether the triangles must outlast rounding to floats.
  };

  SheetWalker(const MeshSheet& sheet, const MeshWalk& walk, Setting setting, const Run& run,
              MeshTally& tally);

  /// Those that each band must hold.
  [[nodiscard]] const std::vector<Field>& fields() const { return fields_; }
  /// Takes whole rows, in order.
  void add(const engine::Band& band);

 private:
  /// Vertices, with the numbers that their attributes refer to.
  struct Row {
    std::vector<Vertex> vertices;
    std::vector<double> numbers;
  };

  [[nodiscard]] Row make_row(std::size_t count) const;
  /// Sets vertex `i` from sample `k` of a band, which lies at `x` and `y`.
  void load(Row& row, std::size_t i, const engine::Band& band, std::size_t k, double x, double y) const;
  void sample_loops(const Run& run);
  void announce(Vertex& vertex);
  void add_cut_row(const Cut::Row& row);
  void add_quad(std::size_t i, double y_step);
  void add_triangle(Vertex& a, Vertex& b, Vertex& c);

  const MeshSheet& sheet_;
  const MeshWalk& walk_;
  Setting setting_;
  MeshTally& tally_;
  std::vector<Field> fields_;  // The attributes come first.
  std::size_t value_field_ = 0;
  std::size_t attribute_count_ = 0;
  std::vector<double> x_;
  std::vector<double> y_;
  Row row_;
  Row before_;
  std::optional<Cut> cut_;
  Row on_loops_;
};

}  // namespace taut::io
