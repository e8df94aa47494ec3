#include "gl/surface_pass.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "state/marks.hpp"
#include "state/stencil.hpp"
#include "taut/trim.hpp"

namespace taut::viewer {
namespace {

constexpr GLuint kRestart = 0xffffffff;

/// A triangle strip for each row of a band. Every band of every part uses the same, from another base.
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

void upload_palette(std::span<const std::uint32_t> palette) {
  std::vector<glm::vec3> colours;
  for (const double share : steps_between(0, 1, palette.size())) {
    colours.push_back(palette_colour(palette, share));
  }
  glTexImage1D(GL_TEXTURE_1D, 0, GL_RGB8, static_cast<GLsizei>(colours.size()), 0, GL_RGB, GL_FLOAT,
               colours.data());
  glTexParameteri(GL_TEXTURE_1D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
  glTexParameteri(GL_TEXTURE_1D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
}

}  // namespace

void SurfacePass::load(const Session& session, std::size_t side) {
  const Sheet sheet(session.model(), session.stage, session.look.colouring, side);
  const std::tuple wanted(session.document().revision(),
                          sheet.has_shades() ? session.look.colouring : Colouring::plain, side,
                          session.stage.origin, sheet.is_direct());
  if (wanted == loaded_) {
    return;
  }
  loaded_ = {};
  evaluation_ = samples_.fill(sheet, session.model().run());
  lay_out(sheet);
  if (is_trimmed(session.model().surface())) {
    upload(GL_TEXTURE_BUFFER, stencil_, stencil_of(session.model()));
  }
  parts_ = static_cast<int>(session.model().parts().size());
  loaded_ = wanted;
}

void SurfacePass::lay_out(const Sheet& sheet) {
  glBindVertexArray(vertices_.name());
  glBindBuffer(GL_ARRAY_BUFFER, samples_.name());
  attribute(0, sheet.dimension(), 0, 0);
  attribute(1, 3, 0, sheet.normals_at() * sizeof(float));
  attribute(2, 1, 0, (sheet.has_shades() ? sheet.shades_at() : 0) * sizeof(float));
  if (sheet.size() != size_) {
    size_ = sheet.size();
    upload(GL_ELEMENT_ARRAY_BUFFER, indices_, band_indices(size_.x, kBandRows));
  }
  upload(GL_TEXTURE_BUFFER, axes_, sheet.axes());
  origin_left_ = sheet.origin_left();
}

const Program& SurfacePass::program_for(const Session& session) {
  // Each look has a program of its own, because software GL would run every branch for every pixel.
  const Look& look = session.look;
  const std::optional<Place>& selection = session.selection();
  std::string definitions = fmt::format("#define colour_by_{}\n", info(look.colouring).name);
  for (const auto& [name, on] : {std::pair{"has_heights", session.model().has_heights()},
                                 {"has_trims", is_trimmed(session.model().surface())},
                                 {"has_palette", !info(look.colouring).palette.empty()},
                                 {"show_contours", look.contours && look.colouring != Colouring::zebra},
                                 {"show_borders", look.borders},
                                 {"show_selection", selection && selection->kind == Place::Kind::patch}}) {
    definitions += fmt::format("#define {} {:d}\n", name, on);
  }
  return programs_.try_emplace(definitions, "surface", definitions).first->second;
}

void SurfacePass::prepare(const Session& session, double density) {
  const Look& look = session.look;
  const Stage& stage = session.stage;
  const Program& program = program_for(session);
  program.use();
  program.set("view", session.camera.view());
  program.set("projection", session.camera.projection());
  program.set("size", glm::vec2(size_));
  program.set("origin", glm::vec3(origin_left_));
  // The origin's rounding to f32 would shift a surface against its data points.
  program.set("origin_rest", glm::vec3(origin_left_ - glm::dvec3(glm::vec3(origin_left_))));
  program.set("stretch", glm::vec3(stage.stretch()));
  const glm::mat2 ground(session.model().ground_steps());
  program.set("ground_steps", glm::vec4(ground[0], ground[1]));
  program.set("density", density);
  program.set("stripes", glm::vec2(look.stripes, look.stripes_upright));

  // Heights reach the shader less the stage's origin. Every fifth contour is bold.
  const double step = session.contour_step();
  program.set("contours", glm::vec2(std::fmod(stage.origin.z / step, 5.0), 1 / step));
  if (const std::span palette = info(look.colouring).palette; !palette.empty()) {
    const Interval range = session.colour_range();
    const double shift = look.colouring == Colouring::height ? stage.origin.z : 0;
    program.set("range", glm::vec2(range.from - shift, range.to - shift));
    program.set("palette", 1);
    glActiveTexture(GL_TEXTURE1);
    glBindTexture(GL_TEXTURE_1D, palette_.name());
    upload_palette(palette);
  }
  if (const std::optional<Place>& selection = session.selection()) {
    program.set("selection", glm::vec3(selection->from, selection->part));
    program.set("selection_colour", glm::vec3(selection_colour));
  }
  if (is_trimmed(session.model().surface())) {
    program.set("stencil", 2);
    program.set("stencil_bands", kStencilBands);
    glActiveTexture(GL_TEXTURE2);
    glBindTexture(GL_TEXTURE_BUFFER, stencil_texture_.name());
    glTexBuffer(GL_TEXTURE_BUFFER, GL_RGBA32F, stencil_.name());
  }
  glActiveTexture(GL_TEXTURE0);
  glBindTexture(GL_TEXTURE_BUFFER, axes_texture_.name());
  glTexBuffer(GL_TEXTURE_BUFFER, GL_RGBA32F, axes_.name());
  glBindVertexArray(vertices_.name());
}

void SurfacePass::draw(int band) const {
  const int first_row = band % bands_a_part() * kBandRows;
  const int rows = std::min(kBandRows, size_.y - 1 - first_row);
  glPrimitiveRestartIndex(kRestart);
  glEnable(GL_PRIMITIVE_RESTART);
  glEnable(GL_CLIP_DISTANCE0);
  glDrawElementsBaseVertex(GL_TRIANGLE_STRIP, rows * (2 * size_.x + 1), GL_UNSIGNED_INT, nullptr,
                           (band / bands_a_part() * size_.y + first_row) * size_.x);
  glDisable(GL_CLIP_DISTANCE0);
  glDisable(GL_PRIMITIVE_RESTART);
}

}  // namespace taut::viewer
