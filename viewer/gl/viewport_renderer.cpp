#include "gl/viewport_renderer.hpp"

#include <algorithm>
#include <cstddef>
#include <glm/common.hpp>
#include <initializer_list>
#include <limits>
#include <string_view>

namespace taut::viewer {
namespace {

constexpr double kIdleSeconds = 0.2;
constexpr double kSliceSeconds = 0.04;
constexpr double kNoLimit = std::numeric_limits<double>::infinity();

int samples_per_pixel() {
  GLint most = 1;
  glGetIntegerv(GL_MAX_SAMPLES, &most);
  return std::min(most, 8);
}

}  // namespace

bool ViewportRenderer::is_software() {
  const std::string_view name = reinterpret_cast<const char*>(glGetString(GL_RENDERER));
  return std::ranges::any_of(
      std::initializer_list<std::string_view>{"llvmpipe", "softpipe", "Software"},
      [&](std::string_view word) { return name.find(word) != std::string_view::npos; });
}

ViewportRenderer::ViewportRenderer()
    : resolution(is_software() ? 512 : 2048), multisampled_(samples_per_pixel()) {
  glBindVertexArray(line_vertices_.name());
  glBindBuffer(GL_ARRAY_BUFFER, line_buffer_.name());
  attribute(0, 3, sizeof(OverlayLine), offsetof(OverlayLine, from));
  attribute(1, 3, sizeof(OverlayLine), offsetof(OverlayLine, to));
  attribute(2, 4, sizeof(OverlayLine), offsetof(OverlayLine, colour));
  attribute(3, 1, sizeof(OverlayLine), offsetof(OverlayLine, width));
  for (GLuint location = 0; location < 4; ++location) {
    glVertexAttribDivisor(location, 1);
  }
}

bool ViewportRenderer::detect_change(const Session& session, double density) {
  if (session.view_state() == view_state_ && density == density_) {
    return false;
  }
  view_state_ = session.view_state();
  density_ = density;
  detail_ = {};
  refinement_.reset();
  return true;
}

void ViewportRenderer::update(const Session& session, double density) {
  if (detect_change(session, density)) {
    const Stopwatch watch;
    PendingPicture pending = start(session, lod_.interactive_level(resolution));
    advance(pending, session, kNoLimit);
    lod_.record(pending.detail, watch.seconds());
    since_change_ = {};
  } else if (seconds_until_due() == 0) {
    if (!refinement_ || refinement_->detail != full_detail()) {
      refinement_ = start(session, full_detail());
    }
    if (advance(*refinement_, session, kSliceSeconds)) {
      refinement_.reset();
    }
  }
}

void ViewportRenderer::finish(const Session& session, double density) {
  detect_change(session, density);
  refinement_.reset();
  if (detail_ != full_detail()) {
    PendingPicture pending = start(session, full_detail());
    advance(pending, session, kNoLimit);
  }
}

void ViewportRenderer::give_up() {
  resolution = std::max<std::size_t>(resolution / 2, 128);
  refinement_.reset();
  detail_ = full_detail();
}

std::optional<double> ViewportRenderer::seconds_until_due() const {
  if (detail_ == full_detail() && !refinement_) {
    return std::nullopt;
  }
  return std::max(0.0, kIdleSeconds - since_change_.seconds());
}

ViewportRenderer::PendingPicture ViewportRenderer::start(const Session& session, LevelOfDetail detail) {
  PendingPicture pending{detail};
  if (session.model().is_curve()) {
    const Stopwatch watch;
    pending.curves = curve_lines(session.model(), session.transform, session.display.colouring,
                                 session.colour_range(), detail.side);
    report_ = {.samples = session.model().samples_per_part(detail.side).x * session.model().parts().size(),
               .seconds = watch.seconds()};
  } else {
    surface_.load(session, detail.side);
    report_ = surface_.sampling_report();
  }
  return pending;
}

bool ViewportRenderer::advance(PendingPicture& pending, const Session& session, double seconds) {
  const Stopwatch watch;
  const OrbitCamera& camera = session.camera;
  (pending.detail.multisampled ? multisampled_ : shown_)
      .bind(glm::max(glm::round(camera.size * density_), 1.0));
  if (pending.next_band == 0) {
    draw_backdrop();
  }
  glEnable(GL_DEPTH_TEST);
  bool complete = true;
  if (!session.model().is_curve()) {
    surface_.prepare(session, density_);
    do {
      surface_.draw(pending.next_band++);
      if (seconds != kNoLimit) {
        glFinish();
      }
      complete = pending.next_band == surface_.bands();
    } while (!complete && watch.seconds() < seconds);
  }
  if (complete) {
    draw_overlays(session, pending.curves);
    if (pending.detail.multisampled) {
      multisampled_.resolve_into(shown_);
    }
    glFinish();
    detail_ = pending.detail;
    draw_seconds_ = pending.seconds + watch.seconds();
  }
  pending.seconds += watch.seconds();
  glDisable(GL_DEPTH_TEST);
  return complete;
}

void ViewportRenderer::draw_backdrop() const {
  glClear(GL_DEPTH_BUFFER_BIT);
  backdrop_program_.use();
  glBindVertexArray(no_vertices_.name());
  glDrawArrays(GL_TRIANGLES, 0, 3);
}

void ViewportRenderer::draw_overlays(const Session& session, const OverlayLines& curves) const {
  const SceneModel& model = session.model();
  const WorldTransform& transform = session.transform;
  const OrbitCamera& camera = session.camera;
  if (session.display.grid) {
    draw(reference_grid(model, transform, camera).lines, camera);
  }
  draw(curves, camera);
  if (session.display.net) {
    draw(net_lines(session.net(), transform), camera);
  }
  draw(marker_lines(model, transform, session.markers(), session.selection()), camera);
  // Handles show through the surface.
  glDisable(GL_DEPTH_TEST);
  draw(handle_lines(model, transform, session.markers()), camera);
}

void ViewportRenderer::draw(const OverlayLines& lines, const OrbitCamera& camera) const {
  line_program_.use();
  line_program_.set("view", camera.view());
  line_program_.set("projection", camera.projection());
  line_program_.set("size", glm::vec2(camera.size));
  line_program_.set("density", density_);
  glBindVertexArray(line_vertices_.name());
  upload(GL_ARRAY_BUFFER, line_buffer_, lines);
  glEnable(GL_BLEND);
  glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
  glDepthMask(GL_FALSE);
  glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 4, static_cast<GLsizei>(lines.size()));
  glDepthMask(GL_TRUE);
  glDisable(GL_BLEND);
}

}  // namespace taut::viewer
