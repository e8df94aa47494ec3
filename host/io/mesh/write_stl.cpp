// A binary STL: 80 bytes of text, a count, and each triangle's normal and corners as floats.
#include <fmt/format.h>

#include <cstdint>

#include "base/geometry.hpp"
#include "base/output_file.hpp"
#include "io/mesh/binary_writer.hpp"
#include "io/mesh/formats.hpp"
#include "mesh/tessellation.hpp"
#include "taut/error.hpp"

namespace taut::io {

void write_stl(OutputFile& file, engine::BandSampler& sampler) {
  mesh::Tessellation tessellation(sampler, mesh::PositionStorage::floats, 2);
  tessellation.refuse_other_fields("an .stl");
  const mesh::ElementCounts counts =
      tessellation.count(file, {.triangle = 12 * sizeof(float) + sizeof(std::uint16_t)});
  if (counts.triangles > UINT32_MAX) {
    throw Error(
        fmt::format("an .stl holds under 2³² triangles, not {}; take fewer samples", counts.triangles));
  }

  std::string title = "taut";
  if (const Vec3 origin = tessellation.origin(); length(origin) > 0) {
    const std::string place = fmt::format("{:.15g} {:.15g} {:.15g}", origin.x, origin.y, origin.z);
    title += fmt::format("; origin: {}", place);
    if (sampler.run().notify) {
      sampler.run().notify(fmt::format(
          "an .stl holds floats, which are too coarse this far out, so its positions count from {}; .ply, "
          ".obj, .vtk and .glb stay in place",
          place));
    }
  }
  if (const std::string unit = tessellation.unit(); !unit.empty()) {
    title += fmt::format("; unit: {}", unit);
  }
  file.print("{:<80.80}", title);

  const LittleEndian out(file);
  out.put<std::uint32_t>(counts.triangles);
  tessellation.traverse(
      {.triangle = [&](const mesh::Vertex& a, const mesh::Vertex& b, const mesh::Vertex& c) {
        const Vec3 n = normalised(cross(b.position - a.position, c.position - a.position));
        const Vec3 p = a.position;
        const Vec3 q = b.position;
        const Vec3 r = c.position;
        out.put<float>(n.x, n.y, n.z, p.x, p.y, p.z, q.x, q.y, q.z, r.x, r.y, r.z);
        out.put<std::uint16_t>(0);
      }});
}

}  // namespace taut::io
