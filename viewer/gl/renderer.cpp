#include "gl/renderer.hpp"

#include <algorithm>
#include <cstddef>
#include <glm/common.hpp>
#include <limits>
#include <string_view>

namespace taut::viewer {
namespace {

constexpr double kRestSeconds = 0.2;
constexpr double kSliceSeconds = 0.04;
constexpr double kNoLimit = std::numeric_limits<double>::infinity();

int samples_a_pixel() {
  GLint most = 1;
  glGetIntegerv(GL_MAX_SAMPLES, &most);
  return std::min(most, 8);
}

}  // namespace

bool Renderer::is_software() {
  const std::string_view name = reinterpret_cast<const char*>(glGetString(GL_RENDERER));
  return std::ranges::any_of(
      std::initializer_list<std::string_view>{"llvmpipe", "softpipe", "Software"},
      [&](std::string_view word) { return name.find(word) != std::string_view::npos; });
}

Renderer::Renderer() : resolution(is_software() ? 512 : 2048), multisampled_(samples_a_pixel()) {
  glBindVertexArray(stroke_vertices_.name());
  glBindBuffer(GL_ARRAY_BUFFER, stroke_buffer_.name());
  attribute(0, 3, sizeof(Stroke), offsetof(Stroke, from));
  attribute(1, 3, sizeof(Stroke), offsetof(Stroke, to));
  attribute(2, 4, sizeof(Stroke), offsetof(Stroke, colour));
  attribute(3, 1, sizeof(Stroke), offsetof(Stroke, width));
  for (GLuint location = 0; location < 4; ++location) {
    glVertexAttribDivisor(location, 1);
  }
}

bool Renderer::notice_change(const Session& session, double density) {
  if (session.picture() == picture_ && density == density_) {
    return false;
  }
  picture_ = session.picture();
  density_ = density;
  detail_ = {};
  refinement_.reset();
  return true;
}

void Renderer::update(const Session& session, double density) {
  if (notice_change(session, density)) {
    const Stopwatch watch;
    Job job = start(session, pace_.moving(resolution));
    advance(job, session, kNoLimit);
    pace_.record(job.detail, watch.seconds());
    since_change_ = {};
  } else if (seconds_until_due() == 0) {
    if (!refinement_ || refinement_->detail != fine()) {
      refinement_ = start(session, fine());
    }
    if (advance(*refinement_, session, kSliceSeconds)) {
      refinement_.reset();
    }
  }
}

void Renderer::finish(const Session& session, double density) {
  notice_change(session, density);
  refinement_.reset();
  if (detail_ != fine()) {
    Job job = start(session, fine());
    advance(job, session, kNoLimit);
  }
}

void Renderer::give_up() {
  resolution = std::max<std::size_t>(resolution / 2, 128);
  refinement_.reset();
  detail_ = fine();
}

std::optional<double> Renderer::seconds_until_due() const {
  if (detail_ == fine() && !refinement_) {
    return std::nullopt;
  }
  return std::max(0.0, kRestSeconds - since_change_.seconds());
}

Renderer::Job Renderer::start(const Session& session, Detail detail) {
  Job job{detail};
  if (session.model().is_curve()) {
    const Stopwatch watch;
    job.curves = curve_strokes(session, detail.side);
    evaluation_ = {.samples = session.model().share_of(detail.side).x * session.model().parts().size(),
                   .seconds = watch.seconds()};
  } else {
    surface_.load(session, detail.side);
    evaluation_ = surface_.evaluation();
  }
  return job;
}

bool Renderer::advance(Job& job, const Session& session, double seconds) {
  const Stopwatch watch;
  const Camera& camera = session.camera;
  (job.detail.multisampled ? multisampled_ : shown_).bind(glm::max(glm::round(camera.size * density_), 1.0));
  if (job.next_band == 0) {
    draw_backdrop();
  }
  glEnable(GL_DEPTH_TEST);
  bool whole = true;
  if (!session.model().is_curve()) {
    surface_.prepare(session, density_);
    do {
      surface_.draw(job.next_band++);
      if (seconds != kNoLimit) {
        glFinish();
      }
      whole = job.next_band == surface_.bands();
    } while (!whole && watch.seconds() < seconds);
  }
  if (whole) {
    if (session.look.floor) {
      draw(floor_of(session).lines, camera);
    }
    draw(job.curves, camera);
    draw(mark_strokes(session), camera);
    glDisable(GL_DEPTH_TEST);
    draw(handle_strokes(session), camera);
    if (job.detail.multisampled) {
      multisampled_.resolve_into(shown_);
    }
    glFinish();
    detail_ = job.detail;
    draw_seconds_ = job.seconds + watch.seconds();
  }
  job.seconds += watch.seconds();
  glDisable(GL_DEPTH_TEST);
  return whole;
}

void Renderer::draw_backdrop() const {
  glClear(GL_DEPTH_BUFFER_BIT);
  backdrop_.use();
  glBindVertexArray(no_vertices_.name());
  glDrawArrays(GL_TRIANGLES, 0, 3);
}

void Renderer::draw(const Strokes& strokes, const Camera& camera) const {
  stroke_.use();
  stroke_.set("view", camera.view());
  stroke_.set("projection", camera.projection());
  stroke_.set("size", glm::vec2(camera.size));
  stroke_.set("density", density_);
  glBindVertexArray(stroke_vertices_.name());
  upload(GL_ARRAY_BUFFER, stroke_buffer_, strokes);
  glEnable(GL_BLEND);
  glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
  glDepthMask(GL_FALSE);
  glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 4, static_cast<GLsizei>(strokes.size()));
  glDepthMask(GL_TRUE);
  glDisable(GL_BLEND);
}

}  // namespace taut::viewer
