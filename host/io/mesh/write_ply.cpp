// A binary PLY mesh, with fields as properties of its vertices.
#include <cstdint>

#include "base/output_file.hpp"
#include "io/mesh/binary_writer.hpp"
#include "io/mesh/formats.hpp"
#include "io/sample_text.hpp"
#include "mesh/tessellation.hpp"

namespace taut::io {

void write_ply(OutputFile& file, engine::BandSampler& sampler) {
  mesh::Tessellation tessellation(sampler, mesh::PositionStorage::floats_or_doubles, 3);
  const bool double_fields = sampler.precision() == Precision::f64;
  std::vector<std::string> names = {"nx", "ny", "nz"};
  for (const Field field : tessellation.other_fields()) {
    for (std::size_t c = 0; c < sampler.surface().components(field); ++c) {
      names.push_back(column_name(sampler.surface(), field, c));
    }
  }
  const mesh::ElementCounts counts = tessellation.count(
      file, {.vertex = (tessellation.needs_doubles() ? 24 : 12) + names.size() * size_of(sampler.precision()),
             .triangle = 1 + 3 * sizeof(std::int32_t)});

  file.write("ply\nformat binary_little_endian 1.0\n");
  if (const std::string unit = tessellation.unit(); !unit.empty()) {
    file.print("comment unit: {}\n", unit);
  }
  file.print("element vertex {0}\nproperty {1} x\nproperty {1} y\nproperty {1} z\n", counts.vertices,
             tessellation.needs_doubles() ? "double" : "float");
  for (const std::string& name : names) {
    file.print("property {} {}\n", double_fields ? "double" : "float", name);
  }
  file.print("element face {}\nproperty list uchar int vertex_indices\nend_header\n", counts.triangles);

  const LittleEndian out(file);
  const auto write_vertex = [&](const mesh::Vertex& vertex) {
    out.put_vector(tessellation.needs_doubles(), vertex.position);
    out.put_vector(double_fields, vertex.normal);
    for (const double number : vertex.attributes) {
      out.put_reals(double_fields, number);
    }
  };
  tessellation.traverse({.normals = true, .attributes = tessellation.other_fields(), .vertex = write_vertex});
  tessellation.traverse(
      {.triangle = [&](const mesh::Vertex& a, const mesh::Vertex& b, const mesh::Vertex& c) {
        out.put<std::uint8_t>(3);
        out.put<std::int32_t>(a.index, b.index, c.index);
      }});
}

}  // namespace taut::io
