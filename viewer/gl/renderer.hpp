// Keeps a texture with the picture of the session: quickly while that changes, and finely once it rests.
#pragma once

#include <optional>

#include "gl/surface_pass.hpp"
#include "state/marks.hpp"
#include "state/pace.hpp"
#include "state/stopwatch.hpp"

namespace taut::viewer {

class Renderer {
 public:
  Renderer();

  /// Whether the CPU does GL's work.
  static bool is_software();

  /// The samples along each side of the surface at rest.
  std::size_t resolution;

  /// Draws a quick picture if the session has changed, or else a little more of the fine one.
  /// `density` is in pixels to the point.
  void update(const Session& session, double density);
  /// Draws the fine picture whole.
  void finish(const Session& session, double density);
  /// After a failure: halves the resolution, and tries no more until the session changes.
  void give_up();
  /// How soon `update` has more to do, if it has.
  [[nodiscard]] std::optional<double> seconds_until_due() const;

  [[nodiscard]] GLuint texture() const { return shown_.texture(); }
  [[nodiscard]] const Evaluation& evaluation() const { return evaluation_; }
  /// What it took to draw the picture, sampling aside.
  [[nodiscard]] double draw_seconds() const { return draw_seconds_; }

 private:
  /// A picture under way. One of 4096² samples takes seconds in software, so it is spread over many frames.
  struct Job {
    Detail detail;
    int next_band = 0;
    double seconds = 0;
    Strokes curves;
  };

  [[nodiscard]] Detail fine() const { return {resolution, true}; }
  bool notice_change(const Session& session, double density);
  Job start(const Session& session, Detail detail);
  /// Returns whether the picture is whole.
  bool advance(Job& job, const Session& session, double seconds);
  void draw_backdrop() const;
  void draw(const Strokes& strokes, const Camera& camera) const;

  Canvas multisampled_;
  Canvas shown_;
  SurfacePass surface_;
  Program backdrop_{"backdrop"};
  Program stroke_{"stroke"};
  VertexArray no_vertices_;
  VertexArray stroke_vertices_;
  Buffer stroke_buffer_;

  Pace pace_;
  Picture picture_;
  double density_ = 1;
  Detail detail_;
  Stopwatch since_change_;
  std::optional<Job> refinement_;
  Evaluation evaluation_;
  double draw_seconds_ = 0;
};

}  // namespace taut::viewer
