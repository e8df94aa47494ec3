// A binary STL: 80 bytes of text, a count, and each triangle's normal and corners as floats.
#include <cstdint>

#include "io/mesh/binary.hpp"
#include "io/writers.hpp"
#include "mesh/mesh.hpp"

namespace taut::io {

void write_stl(OutputFile& file, engine::BandSampler& sampler) {
  Mesh mesh(sampler, Reals::floats, 2);
  mesh.refuse_other_fields("an .stl");
  const MeshTally tally = mesh.count(file, {.triangle = 12 * sizeof(float) + sizeof(std::uint16_t)});
  if (tally.triangles > UINT32_MAX) {
    throw Error(
        fmt::format("an .stl holds under 2³² triangles, not {}; take fewer samples", tally.triangles));
  }

  std::string title = "taut";
  if (const Vector origin = mesh.origin(); length(origin) > 0) {
    const std::string place = fmt::format("{:.15g} {:.15g} {:.15g}", origin.x, origin.y, origin.z);
    title += fmt::format("; origin: {}", place);
    if (sampler.run().notify) {
      sampler.run().notify(fmt::format(
          "an .stl holds floats, which are too coarse this far out, so its positions count from {}; .ply, "
          ".obj, .vtk and .glb stay in place",
          place));
    }
  }
  if (const std::string unit = mesh.unit(); !unit.empty()) {
    title += fmt::format("; unit: {}", unit);
  }
  file.print("{:<80.80}", title);

  const LittleEndian out(file);
  out.put<std::uint32_t>(tally.triangles);
  mesh.walk({.triangle = [&](const Vertex& a, const Vertex& b, const Vertex& c) {
    const Vector n = unit(cross(b.position - a.position, c.position - a.position));
    const Vector p = a.position;
    const Vector q = b.position;
    const Vector r = c.position;
    out.put<float>(n.x, n.y, n.z, p.x, p.y, p.z, q.x, q.y, q.z, r.x, r.y, r.z);
    out.put<std::uint16_t>(0);
  }});
}

}  // namespace taut::io
