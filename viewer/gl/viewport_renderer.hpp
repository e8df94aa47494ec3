// Renders the session into a texture: coarsely while the view changes, and at full quality once it is idle.
#pragma once

#include <cstddef>
#include <optional>

#include "display/level_of_detail.hpp"
#include "display/overlays.hpp"
#include "document/stopwatch.hpp"
#include "gl/objects.hpp"
#include "gl/surface_pass.hpp"
#include "interaction/session.hpp"

namespace taut::viewer {

class ViewportRenderer {
 public:
  ViewportRenderer();

  /// Whether the CPU does GL's work.
  static bool is_software();

  /// The samples along each side of the surface at rest.
  std::size_t resolution;

  /// Draws a coarse frame if the view has changed, or else the next bands of the full-quality one.
  /// `density` is in pixels to the point.
  void update(const Session& session, double density);
  /// Draws the whole picture at full quality.
  void finish(const Session& session, double density);
  /// After a failure: halves the resolution, and tries no more until the session changes.
  void give_up();
  /// How soon `update` has more to do; unset if the picture is final.
  [[nodiscard]] std::optional<double> seconds_until_due() const;

  [[nodiscard]] GLuint texture() const { return shown_.texture(); }
  [[nodiscard]] const SamplingReport& sampling_report() const { return report_; }
  /// What it took to draw the picture, sampling aside.
  [[nodiscard]] double draw_seconds() const { return draw_seconds_; }

 private:
  /// A picture that is partly drawn. 4096² samples take seconds in software, so they take many updates.
  struct PendingPicture {
    LevelOfDetail detail;
    int next_band = 0;
    double seconds = 0;
    OverlayLines curves;
  };

  [[nodiscard]] LevelOfDetail full_detail() const { return {resolution, true}; }
  bool detect_change(const Session& session, double density);
  PendingPicture start(const Session& session, LevelOfDetail detail);
  /// Returns whether the picture is complete.
  bool advance(PendingPicture& pending, const Session& session, double seconds);
  void draw_backdrop() const;
  void draw_overlays(const Session& session, const OverlayLines& curves) const;
  void draw(const OverlayLines& lines, const OrbitCamera& camera) const;

  RenderTarget multisampled_;
  RenderTarget shown_;
  SurfacePass surface_;
  ShaderProgram backdrop_program_{"backdrop"};
  ShaderProgram line_program_{"overlay_line"};
  GlVertexArray no_vertices_;
  GlVertexArray line_vertices_;
  GlBuffer line_buffer_;

  LodController lod_;
  ViewState view_state_;
  double density_ = 1;
  LevelOfDetail detail_;
  Stopwatch since_change_;
  std::optional<PendingPicture> refinement_;
  SamplingReport report_;
  double draw_seconds_ = 0;
};

}  // namespace taut::viewer
