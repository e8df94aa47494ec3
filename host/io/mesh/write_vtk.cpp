// VTK's legacy binary format, as an unstructured grid, which more programs read than its polygonal data.
#include <fmt/format.h>

#include <algorithm>
#include <cstdint>

#include "base/output_file.hpp"
#include "io/mesh/binary_writer.hpp"
#include "io/mesh/formats.hpp"
#include "mesh/tessellation.hpp"
#include "taut/error.hpp"

namespace taut::io {
namespace {

/// The normals, and each chosen field but the points themselves.
std::vector<Field> point_data_of(const engine::BandSampler& sampler) {
  std::vector<Field> fields = sampler.fields();
  std::erase_if(fields, [&](Field field) {
    return field == Field::normal || (field == Field::value && sampler.surface().dimension() == 3);
  });
  fields.push_back(Field::normal);
  return fields;
}

}  // namespace

void write_vtk(OutputFile& file, engine::BandSampler& sampler) {
  constexpr int kVtkTriangle = 5;
  const std::vector<Field> fields = point_data_of(sampler);
  mesh::Tessellation tessellation(sampler, mesh::PositionStorage::floats_or_doubles, 3 + fields.size());
  mesh::ElementBytes bytes{.vertex = 3 * (tessellation.needs_doubles() ? sizeof(double) : sizeof(float)),
                           .triangle = 5 * sizeof(std::int32_t)};
  for (const Field field : fields) {
    bytes.vertex += sampler.surface().components(field) * size_of(sampler.precision());
  }
  const mesh::ElementCounts counts = tessellation.count(file, bytes);
  if (4 * counts.triangles > INT32_MAX) {
    throw Error(
        fmt::format("a .vtk holds under 2²⁹ triangles, not {}; take fewer samples", counts.triangles));
  }

  const BigEndian out(file);
  const std::string unit = tessellation.unit();
  file.print("# vtk DataFile Version 4.2\ntaut{}{}\nBINARY\nDATASET UNSTRUCTURED_GRID\n",
             unit.empty() ? "" : "; unit: ", unit);
  file.print("POINTS {} {}\n", counts.vertices, tessellation.needs_doubles() ? "double" : "float");
  tessellation.traverse({.vertex = [&](const mesh::Vertex& vertex) {
    out.put_vector(tessellation.needs_doubles(), vertex.position);
  }});

  file.print("\nCELLS {} {}\n", counts.triangles, 4 * counts.triangles);
  tessellation.traverse(
      {.triangle = [&](const mesh::Vertex& a, const mesh::Vertex& b, const mesh::Vertex& c) {
        out.put<std::int32_t>(3, a.index, b.index, c.index);
      }});
  file.print("\nCELL_TYPES {}\n", counts.triangles);
  for (std::size_t k = 0; k < counts.triangles; ++k) {
    out.put<std::int32_t>(kVtkTriangle);
  }

  // VTK's reader takes every array of a FIELD, but only the first SCALARS unless it is asked.
  const bool doubles = sampler.precision() == Precision::f64;
  file.print("\nPOINT_DATA {}\nFIELD fields {}\n", counts.vertices, fields.size());
  const auto write_attributes = [&](const mesh::Vertex& vertex) {
    for (const double number : vertex.attributes) {
      out.put_reals(doubles, number);
    }
  };
  for (const Field field : fields) {
    file.print("{} {} {} {}\n", name_of(field), sampler.surface().components(field), counts.vertices,
               doubles ? "double" : "float");
    tessellation.traverse({.attributes = {field}, .vertex = write_attributes});
    file.write("\n");
  }
}

}  // namespace taut::io
