// Binary glTF 2.0: a header, a chunk of JSON, and a chunk with the vertices, interleaved, and the indices.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cstdint>
#include <numbers>

#include "base/format_number.hpp"
#include "base/geometry.hpp"
#include "base/json_text.hpp"
#include "base/output_file.hpp"
#include "base/text.hpp"
#include "io/mesh/binary_writer.hpp"
#include "io/mesh/formats.hpp"
#include "mesh/tessellation.hpp"
#include "taut/nurbs.hpp"

namespace taut::io {
namespace {

constexpr std::size_t kGlbTriangleBytes = 3 * sizeof(std::uint32_t);

struct GlbAttribute {
  std::string name;
  std::size_t components = 3;
};

std::vector<GlbAttribute> glb_attributes(const mesh::Tessellation& tessellation, const Surface& surface) {
  std::vector<GlbAttribute> attributes = {{"POSITION"}, {"NORMAL"}};
  for (const Field field : tessellation.other_fields()) {
    // An application's own attributes start with an underscore.
    attributes.push_back({"_" + upper_case(name_of(field)), surface.components(field)});
  }
  return attributes;
}

/// glTF has y up and is in metres, so the node turns the mesh a quarter about x, scales a model's unit, and
/// puts back its origin.
std::string glb_node(const mesh::Tessellation& tessellation) {
  const std::string unit = tessellation.unit();
  const auto known = std::ranges::find(units(), unit, &Unit::name);
  const double scale = known != units().end() ? known->metres : 1;
  const Vec3 origin = scale * tessellation.origin();
  return fmt::format(
      R"({{"mesh":0,"rotation":[-{0},0,0,{0}],"scale":[{1},{1},{1}],"translation":[{2},{3},{4}]{5}}})",
      std::numbers::sqrt2 / 2, scale, origin.x, origin.z, 0 - origin.y,
      unit.empty() ? "" : fmt::format(R"(,"extras":{{"unit":{}}})", json_string(unit)));
}

std::string glb_json(const mesh::Tessellation& tessellation, std::span<const GlbAttribute> attributes,
                     mesh::ElementCounts counts, const BoundingBox& bounds) {
  const Vec3 low = as_floats(bounds.low);
  const Vec3 high = as_floats(bounds.high);
  const std::string range =
      fmt::format(R"(,"min":[{},{},{}],"max":[{},{},{}])", low.x, low.y, low.z, high.x, high.y, high.z);
  std::vector<std::string> names;
  std::string accessors;
  std::size_t stride = 0;
  for (const auto& [name, components] : attributes) {
    accessors +=
        fmt::format(R"({{"bufferView":0,"byteOffset":{},"componentType":5126,"count":{},"type":"{}"{}}},)",
                    stride, counts.vertices, components == 1 ? "SCALAR" : "VEC3", stride == 0 ? range : "");
    names.push_back(fmt::format(R"("{}":{})", name, names.size()));
    stride += components * sizeof(float);
  }
  const std::size_t vertex_bytes = counts.vertices * stride;
  const std::size_t index_bytes = counts.triangles * kGlbTriangleBytes;

  std::string json = R"({"asset":{"version":"2.0","generator":"taut"},"scene":0,"scenes":[{"nodes":[0]}],)";
  json += fmt::format(R"("nodes":[{}],)", glb_node(tessellation));
  json += fmt::format(R"("meshes":[{{"primitives":[{{"attributes":{{{}}},"indices":{},"material":0}}]}}],)",
                      fmt::join(names, ","), names.size());
  json += R"("materials":[{"doubleSided":true,"pbrMetallicRoughness":)"
          R"({"baseColorFactor":[0.76,0.3,0.12,1],"metallicFactor":0,"roughnessFactor":0.6}}],)";
  json +=
      fmt::format(R"("accessors":[{}{{"bufferView":1,"componentType":5125,"count":{},"type":"SCALAR"}}],)",
                  accessors, 3 * counts.triangles);
  json += fmt::format(R"("bufferViews":[{{"buffer":0,"byteLength":{0},"byteStride":{1},"target":34962}},)"
                      R"({{"buffer":0,"byteOffset":{0},"byteLength":{2},"target":34963}}],)",
                      vertex_bytes, stride, index_bytes);
  json += fmt::format(R"("buffers":[{{"byteLength":{}}}]}})", vertex_bytes + index_bytes);
  json.resize((json.size() + 3) / 4 * 4, ' ');
  return json;
}

void require_glb_size(std::size_t bytes) {
  if (bytes > UINT32_MAX) {
    throw Error(
        fmt::format("a .glb holds under 4 GiB, and this would take {}; take fewer samples, or write .ply",
                    format_bytes(static_cast<double>(bytes))));
  }
}

}  // namespace

void write_glb(OutputFile& file, engine::BandSampler& sampler) {
  mesh::Tessellation tessellation(sampler, mesh::PositionStorage::floats, 3);
  const std::vector<GlbAttribute> attributes = glb_attributes(tessellation, sampler.surface());
  mesh::ElementBytes bytes{.triangle = kGlbTriangleBytes};
  for (const GlbAttribute& attribute : attributes) {
    bytes.vertex += attribute.components * sizeof(float);
  }
  require_glb_size(sampler.surface().has_holes() ? 0 : sampler.size() * (bytes.vertex + bytes.triangle));
  BoundingBox bounds;
  const mesh::ElementCounts counts = tessellation.count(
      file, bytes, {.vertex = [&](const mesh::Vertex& vertex) { bounds.add(vertex.position); }});
  if (counts.triangles == 0 || !is_finite(as_floats(bounds.low) + as_floats(bounds.high))) {
    throw Error("a .glb needs at least one triangle, within the range of floats");
  }

  const std::string json = glb_json(tessellation, attributes, counts, bounds);
  const std::size_t data = counts.vertices * bytes.vertex + counts.triangles * bytes.triangle;
  const std::size_t total = 12 + 8 + json.size() + 8 + data;
  require_glb_size(total);
  const LittleEndian out(file);
  file.write("glTF");
  out.put<std::uint32_t>(2, total, json.size());
  file.print("JSON{}", json);
  out.put<std::uint32_t>(data);
  file.write({"BIN\0", 4});

  // glTF allows neither a normal of no length nor NaN.
  const auto write_vertex = [&](const mesh::Vertex& vertex) {
    out.put_vector(false, vertex.position);
    out.put_vector(false, dot(vertex.normal, vertex.normal) > 0 ? vertex.normal : Vec3{0, 0, 1});
    for (const double number : vertex.attributes) {
      out.put<float>(std::isfinite(static_cast<float>(number)) ? number : 0);
    }
  };
  tessellation.traverse({.normals = true, .attributes = tessellation.other_fields(), .vertex = write_vertex});
  tessellation.traverse(
      {.triangle = [&](const mesh::Vertex& a, const mesh::Vertex& b, const mesh::Vertex& c) {
        out.put<std::uint32_t>(a.index, b.index, c.index);
      }});
}

}  // namespace taut::io
