// A binary PLY mesh, with fields as properties of its vertices.
#include <cstdint>

#include "io/mesh/binary.hpp"
#include "io/writers.hpp"
#include "mesh/mesh.hpp"

namespace taut::io {

void write_ply(OutputFile& file, engine::BandSampler& sampler) {
  Mesh mesh(sampler, Reals::floats_or_doubles, 3);
  const bool double_fields = sampler.precision() == Precision::f64;
  std::vector<std::string> names = {"nx", "ny", "nz"};
  for (const Field field : mesh.other_fields()) {
    for (std::size_t c = 0; c < sampler.surface().components(field); ++c) {
      names.push_back(column_name(sampler.surface(), field, c));
    }
  }
  const MeshTally tally = mesh.count(
      file, {.vertex = (mesh.needs_doubles() ? 24 : 12) + names.size() * size_of(sampler.precision()),
             .triangle = 1 + 3 * sizeof(std::int32_t)});

  file.write("ply\nformat binary_little_endian 1.0\n");
  if (const std::string unit = mesh.unit(); !unit.empty()) {
    file.print("comment unit: {}\n", unit);
  }
  file.print("element vertex {0}\nproperty {1} x\nproperty {1} y\nproperty {1} z\n", tally.vertices,
             mesh.needs_doubles() ? "double" : "float");
  for (const std::string& name : names) {
    file.print("property {} {}\n", double_fields ? "double" : "float", name);
  }
  file.print("element face {}\nproperty list uchar int vertex_indices\nend_header\n", tally.triangles);

  const LittleEndian out(file);
  const auto write_vertex = [&](const Vertex& vertex) {
    out.put_vector(mesh.needs_doubles(), vertex.position);
    out.put_vector(double_fields, vertex.normal);
    for (const double number : vertex.attributes) {
      out.put_reals(double_fields, number);
    }
  };
  mesh.walk({.normals = true, .attributes = mesh.other_fields(), .vertex = write_vertex});
  mesh.walk({.triangle = [&](const Vertex& a, const Vertex& b, const Vertex& c) {
    out.put<std::uint8_t>(3);
    out.put<std::int32_t>(a.index, b.index, c.index);
  }});
}

}  // namespace taut::io
