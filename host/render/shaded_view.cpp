// A shaded view of the tessellated surfaces, in parallel projection.

#include <cmath>

#include "base/geometry.hpp"
#include "base/output_file.hpp"
#include "mesh/tessellation.hpp"
#include "render/camera.hpp"
#include "render/colours.hpp"
#include "render/depth_buffer.hpp"
#include "render/field_range.hpp"
#include "render/picture.hpp"

namespace taut::render {
namespace {

/// About half a subpixel, if the options let the picture choose its samples. Other fields keep the given
/// grid, since they may vary where the shape is flat.
std::optional<double> view_tolerance(const engine::BandSampler& sampler, Field field) {
  if (!sampler.options().fit_view || field != Field::value || sampler.surface().dimension() != 3) {
    return std::nullopt;
  }
  BoundingBox bounds;
  for (std::size_t s = 0; s < sampler.surface().count(); ++s) {
    bounds.add(
        mesh::SurfaceGrid(sampler.surface()[s], *sampler.grid(), std::nullopt, sampler.options()).bounds());
  }
  const double tolerance =
      length(bounds.size()) / (4 * DepthBuffer::kSupersampling * DepthBuffer::kImageHeight);
  return std::isnormal(tolerance) ? std::optional(tolerance) : std::nullopt;
}

}  // namespace

void write_view(OutputFile& file, engine::BandSampler& sampler, Field field) {
  mesh::Tessellation tessellation(sampler, mesh::PositionStorage::floats_or_doubles, 2,
                                  view_tolerance(sampler, field));
  BoundingBox bounds;
  tessellation.traverse(
      {.vertex = [&](const mesh::Vertex& vertex) { bounds.add(to_view(vertex.position)); }});

  mesh::MeshVisitor visitor{.normals = true};
  std::optional<ColourMap> colours;
  if (field != Field::value) {
    visitor.attributes = {field};
    colours = ColourMap::for_field(colour_range(sampler, field));
  }
  DepthBuffer image(bounds, colours ? &*colours : nullptr);
  visitor.triangle = [&](const mesh::Vertex& a, const mesh::Vertex& b, const mesh::Vertex& c) {
    image.draw(a, b, c);
  };
  tessellation.traverse(visitor);
  image.outline();

  image.write_png(file);
}

}  // namespace taut::render
