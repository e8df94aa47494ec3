// A binary PLY mesh. Its header counts the vertices and the triangles, and all of the first come before any
// of the second, so it takes three passes. Sampling again costs less than keeping the samples would.
#include <array>
#include <bit>
#include <cstdint>
#include <limits>

#include "io/mesh.hpp"
#include "io/writers.hpp"

namespace taut::io {
namespace {

constexpr std::size_t triangle_bytes = 1 + 3 * sizeof(std::int32_t);

/// Whether floats would move a height field's samples by more than a hundredth of their spacing.
bool positions_need_doubles(const Job& job) {
  if (job.precision() == Precision::f64 || job.surface().dimension() != 1 || job.grid() == nullptr) {
    return job.precision() == Precision::f64;
  }
  for (std::size_t s = 0; s < job.surface().count(); ++s) {
    for (const Axis axis : {Axis::x, Axis::y}) {
      const auto at = job.coordinates({.surface = s, .rows = job.height(), .columns = job.width()}, axis);
      for (std::size_t k = 1; k < at.size(); ++k) {
        if (std::abs(at[k]) * std::numeric_limits<float>::epsilon() > 0.02 * std::abs(at[k] - at[k - 1])) {
          return true;
        }
      }
    }
  }
  return false;
}

struct VertexLayout {
  bool double_positions;
  bool double_fields;
  std::vector<Field> attributes;
  std::vector<std::string> attribute_names;

  [[nodiscard]] std::size_t vertex_bytes() const {
    return 3 * (double_positions ? 8 : 4) + (3 + attribute_names.size()) * (double_fields ? 8 : 4);
  }
};

VertexLayout layout_of(const Job& job) {
  VertexLayout layout{positions_need_doubles(job), job.precision() == Precision::f64};
  for (const Field field : job.fields()) {
    if (field != Field::value && field != Field::normal) {
      layout.attributes.push_back(field);
      for (std::size_t c = 0; c < job.surface().components(field); ++c) {
        layout.attribute_names.push_back(column_name(job.surface(), field, c));
      }
    }
  }
  return layout;
}

void write_header(OutputFile& file, const VertexLayout& layout, std::size_t vertices, std::size_t triangles) {
  file.print("ply\nformat binary_{}_endian 1.0\nelement vertex {}\n",
             std::endian::native == std::endian::little ? "little" : "big", vertices);
  file.print("property {0} x\nproperty {0} y\nproperty {0} z\n",
             layout.double_positions ? "double" : "float");
  const std::string_view type = layout.double_fields ? "double" : "float";
  file.print("property {0} nx\nproperty {0} ny\nproperty {0} nz\n", type);
  for (const std::string& name : layout.attribute_names) {
    file.print("property {} {}\n", type, name);
  }
  file.print("element face {}\nproperty list uchar int vertex_indices\nend_header\n", triangles);
}

template <class Number, class... Numbers>
void write_as(OutputFile& file, Numbers... numbers) {
  file.write_binary(std::array{static_cast<Number>(numbers)...});
}

template <class... Numbers>
void write_reals(OutputFile& file, bool doubles, Numbers... numbers) {
  doubles ? write_as<double>(file, numbers...) : write_as<float>(file, numbers...);
}

}  // namespace

void write_ply(OutputFile& file, Job& job) {
  if (job.size() > std::numeric_limits<std::int32_t>::max()) {
    throw Error(fmt::format("a PLY mesh holds under 2³¹ vertices, not {}; take fewer samples", job.size()));
  }
  const VertexLayout layout = layout_of(job);
  if (!job.surface().has_holes()) {
    file.require_room(static_cast<double>(job.size() * (layout.vertex_bytes() + 2 * triangle_bytes)));
  }
  job.expect_passes(3);

  std::size_t vertices = 0;
  std::size_t triangles = 0;
  walk_mesh(job, {.vertex = [&](auto&&...) { ++vertices; }, .triangle = [&](auto&&...) { ++triangles; }});
  file.require_room(static_cast<double>(vertices * layout.vertex_bytes() + triangles * triangle_bytes));
  write_header(file, layout, vertices, triangles);

  const auto write_vertex = [&](const Vertex& vertex, const Band& band, std::size_t k) {
    write_reals(file, layout.double_positions, vertex.position.x, vertex.position.y, vertex.position.z);
    write_reals(file, layout.double_fields, vertex.normal.x, vertex.normal.y, vertex.normal.z);
    for (const Samples& samples : std::span(band.fields).first(layout.attributes.size())) {
      for (std::size_t c = 0; c < samples.components; ++c) {
        write_reals(file, layout.double_fields, samples(k, c));
      }
    }
  };
  walk_mesh(job, {.normals = true, .attributes = layout.attributes, .vertex = write_vertex});

  const auto write_triangle = [&](const Vertex& a, const Vertex& b, const Vertex& c) {
    write_as<std::uint8_t>(file, 3);
    write_as<std::int32_t>(file, a.index, b.index, c.index);
    --triangles;
  };
  walk_mesh(job, {.triangle = write_triangle});
  // A GPU that fails between the passes leaves the rest to the CPU, whose rounding may differ.
  if (triangles != 0) {
    throw Error("the mesh changed while it was being written; choose one device with --device");
  }
}

}  // namespace taut::io
