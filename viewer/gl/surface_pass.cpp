#include "gl/surface_pass.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

#include "core/assert.hpp"
#include "display/overlays.hpp"
#include "display/trim_edge_table.hpp"
#include "taut/trim.hpp"

namespace taut::viewer {
namespace {

constexpr GLuint kRestart = 0xffffffff;

/// A triangle strip for each row of a band. All bands share these indices, each with its own base vertex.
std::vector<GLuint> band_indices(GLuint width, GLuint rows) {
  std::vector<GLuint> indices;
  for (GLuint row = 0; row < rows; ++row) {
    for (GLuint column = 0; column < width; ++column) {
      indices.push_back((row + 1) * width + column);
      indices.push_back(row * width + column);
    }
    indices.push_back(kRestart);
  }
  return indices;
}

/// One texel for each stop. Linear filtering then interpolates as `ColourRamp::at` does.
void upload_ramp(const render::ColourRamp& ramp) {
  std::vector<glm::vec3> colours;
  for (const double fraction : linspace(0, 1, ramp.stop_count())) {
    colours.push_back(ramp_colour(ramp, fraction));
  }
  glTexImage1D(GL_TEXTURE_1D, 0, GL_RGB8, static_cast<GLsizei>(colours.size()), 0, GL_RGB, GL_FLOAT,
               colours.data());
  glTexParameteri(GL_TEXTURE_1D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
  glTexParameteri(GL_TEXTURE_1D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
}

}  // namespace

void SurfacePass::load(const Session& session, std::size_t side) {
  const SurfaceVertices vertices(session.model(), session.transform, session.display.colouring, side);
  const std::tuple wanted(session.document().revision(),
                          vertices.has_scalars() ? session.display.colouring : Colouring::plain, side,
                          session.transform.origin, vertices.is_direct());
  if (wanted == loaded_) {
    return;
  }
  loaded_ = {};
  report_ = samples_.fill(vertices, session.model().run());
  set_vertex_layout(vertices);
  if (is_trimmed(session.model().surface())) {
    upload(GL_TEXTURE_BUFFER, trim_edges_, trim_edge_table(session.model()));
  }
  parts_ = static_cast<int>(session.model().parts().size());
  loaded_ = wanted;
}

void SurfacePass::set_vertex_layout(const SurfaceVertices& vertices) {
  glBindVertexArray(vertex_array_.name());
  glBindBuffer(GL_ARRAY_BUFFER, samples_.name());
  attribute(0, vertices.dimension(), 0, 0);
  attribute(1, 3, 0, vertices.normals_offset() * sizeof(float));
  attribute(2, 1, 0, (vertices.has_scalars() ? vertices.scalars_offset() : 0) * sizeof(float));
  if (vertices.size() != size_) {
    size_ = vertices.size();
    upload(GL_ELEMENT_ARRAY_BUFFER, indices_, band_indices(size_.x, kBandRows));
  }
  upload(GL_TEXTURE_BUFFER, axes_, vertices.axes());
  residual_origin_ = vertices.residual_origin();
}

const ShaderProgram& SurfacePass::program_for(const Session& session) {
  // One program for each combination of options, because software GL runs every branch for every pixel.
  const DisplayOptions& display = session.display;
  const std::optional<GridElement>& selection = session.selection();
  std::string definitions = fmt::format("#define colour_by_{}\n", colouring_info(display.colouring).name);
  for (const auto& [name, on] :
       {std::pair{"has_heights", session.model().has_heights()},
        {"has_trims", is_trimmed(session.model().surface())},
        {"has_ramp", colouring_info(display.colouring).ramp != nullptr},
        {"show_contours", display.contours && display.colouring != Colouring::zebra},
        {"show_borders", display.borders},
        {"show_selection", selection && selection->kind == GridElement::Kind::patch}}) {
    definitions += fmt::format("#define {} {:d}\n", name, on);
  }
  return programs_.try_emplace(definitions, "surface", definitions).first->second;
}

void SurfacePass::prepare(const Session& session, double density) {
  const DisplayOptions& display = session.display;
  const WorldTransform& transform = session.transform;
  const ShaderProgram& program = program_for(session);
  program.use();
  program.set("view", session.camera.view());
  program.set("projection", session.camera.projection());
  program.set("size", glm::vec2(size_));
  program.set("origin", glm::vec3(residual_origin_));
  // The origin is split into two floats, since rounding it to one would shift a surface against its markers.
  program.set("origin_low", glm::vec3(residual_origin_ - glm::dvec3(glm::vec3(residual_origin_))));
  program.set("stretch", glm::vec3(transform.stretch()));
  const glm::mat2 ground(session.model().ground_jacobian());
  program.set("ground_jacobian", glm::vec4(ground[0], ground[1]));
  program.set("density", density);
  program.set("stripes", glm::vec2(display.stripes, display.stripes_upright));

  // Heights reach the shader less the transform's origin. Every fifth contour is bold.
  const double step = session.contour_step();
  program.set("contours", glm::vec2(std::fmod(transform.origin.z / step, 5.0), 1 / step));
  if (const render::ColourRamp* ramp = colouring_info(display.colouring).ramp) {
    const Interval range = session.colour_range();
    const double shift = display.colouring == Colouring::height ? transform.origin.z : 0;
    program.set("range", glm::vec2(range.from - shift, range.to - shift));
    program.set("ramp", 1);
    glActiveTexture(GL_TEXTURE1);
    glBindTexture(GL_TEXTURE_1D, ramp_texture_.name());
    upload_ramp(*ramp);
  }
  if (const std::optional<GridElement>& selection = session.selection()) {
    program.set("selection", glm::vec3(selection->from, selection->part));
    program.set("selection_colour", glm::vec3(kSelectionColour));
  }
  if (is_trimmed(session.model().surface())) {
    program.set("trim_edges", 2);
    program.set("trim_bands", kTrimBands);
    glActiveTexture(GL_TEXTURE2);
    glBindTexture(GL_TEXTURE_BUFFER, trim_edges_texture_.name());
    glTexBuffer(GL_TEXTURE_BUFFER, GL_RGBA32F, trim_edges_.name());
  }
  glActiveTexture(GL_TEXTURE0);
  glBindTexture(GL_TEXTURE_BUFFER, axes_texture_.name());
  glTexBuffer(GL_TEXTURE_BUFFER, GL_RGBA32F, axes_.name());
  glBindVertexArray(vertex_array_.name());
}

void SurfacePass::draw(int band) const {
  TAUT_ASSERT(band >= 0 && band < bands());
  const int first_row = band % bands_per_part() * kBandRows;
  const int rows = std::min(kBandRows, size_.y - 1 - first_row);
  glPrimitiveRestartIndex(kRestart);
  glEnable(GL_PRIMITIVE_RESTART);
  glEnable(GL_CLIP_DISTANCE0);
  glDrawElementsBaseVertex(GL_TRIANGLE_STRIP, rows * (2 * size_.x + 1), GL_UNSIGNED_INT, nullptr,
                           (band / bands_per_part() * size_.y + first_row) * size_.x);
  glDisable(GL_CLIP_DISTANCE0);
  glDisable(GL_PRIMITIVE_RESTART);
}

}  // namespace taut::viewer
