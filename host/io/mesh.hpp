// Samples as a mesh, with two rows of it in memory at a time.
#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "io/geometry.hpp"
#include "io/job.hpp"

namespace taut::io {

struct Vertex {
  Vector position;        ///< A height is lifted to (x, y, height).
  Vector normal;          ///< Zero where there is none, or the walk did not ask for it.
  double attribute = 0;   ///< The first of the attributes, if the walk has any.
  std::size_t index = 0;  ///< Among those that are not missing, over all the surfaces.
};

struct MeshWalk {
  bool normals = false;
  std::vector<Field> attributes;  ///< They are the first fields of each band.
  /// Called for each sample that is not missing, before any triangle that uses it. Either may be empty.
  std::function<void(const Vertex&, const Band&, std::size_t sample)> vertex;
  /// Anticlockwise, seen from the normal's side. None has zero area, or touches a quad with a missing corner.
  std::function<void(const Vertex&, const Vertex&, const Vertex&)> triangle;
};

/// Takes one of the job's passes.
void walk_mesh(Job& job, const MeshWalk& walk);

}  // namespace taut::io
