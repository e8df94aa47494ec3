// Wavefront OBJ of samples: polylines for curves, and triangles with normals for surfaces.
#include <algorithm>

#include "io/mesh.hpp"
#include "io/polyline.hpp"
#include "io/writers.hpp"

namespace taut::io {
namespace {

void write_polylines(OutputFile& file, Job& job) {
  std::size_t count = 0;
  std::size_t first = 1;  // OBJ counts from 1.
  const auto end_line = [&] {
    if (count > first) {
      file.write("l");
      for (std::size_t index = first; index <= count; ++index) {
        file.print(" {}", index);
      }
      file.write("\n");
    }
    first = count + 1;
  };
  walk_polyline(job, Field::value, [&](Vector point, bool joined) {
    if (!joined) {
      end_line();
    }
    file.print("v {} {} {}\n", point.x, point.y, point.z);
    ++count;
  });
  end_line();
}

void write_triangles(OutputFile& file, Job& job) {
  const auto write_vertex = [&](const Vertex& vertex, const Band& /*band*/, std::size_t /*sample*/) {
    const Vector p = vertex.position;
    const Vector n = vertex.normal;
    file.print("v {} {} {}\nvn {:.7g} {:.7g} {:.7g}\n", p.x, p.y, p.z, n.x, n.y, n.z);
  };
  const auto write_triangle = [&](const Vertex& a, const Vertex& b, const Vertex& c) {
    file.print("f {0}//{0} {1}//{1} {2}//{2}\n", a.index + 1, b.index + 1, c.index + 1);
  };
  walk_mesh(job, {.normals = true, .vertex = write_vertex, .triangle = write_triangle});
}

}  // namespace

void write_obj(OutputFile& file, Job& job) {
  if (std::ranges::any_of(job.fields(),
                          [](Field field) { return field != Field::value && field != Field::normal; })) {
    throw Error("an .obj holds only positions and normals; write other fields as .csv, .npz or .ply");
  }
  // About what a vertex takes, with its share of the lines or the triangles.
  file.require_room(static_cast<double>(job.size()) * (job.surface().is_curve() ? 40 : 150));
  (job.surface().is_curve() ? write_polylines : write_triangles)(file, job);
}

}  // namespace taut::io
