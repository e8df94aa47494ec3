// Draws the samples of a surface, a band of rows at a time.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <tuple>

#include "gl/sample_buffer.hpp"
#include "interaction/session.hpp"

namespace taut::viewer {

class SurfacePass {
 public:
  /// Samples the model, unless the buffer holds those samples already.
  void load(const Session& session, std::size_t side);
  [[nodiscard]] const SamplingReport& sampling_report() const { return report_; }

  [[nodiscard]] int bands() const { return parts_ * bands_per_part(); }
  /// Sets GL up for `draw`. `density` is in pixels to the point.
  void prepare(const Session& session, double density);
  void draw(int band) const;

 private:
  static constexpr int kBandRows = 32;

  [[nodiscard]] int bands_per_part() const { return (size_.y - 2) / kBandRows + 1; }
  void set_vertex_layout(const SurfaceVertices& vertices);
  const ShaderProgram& program_for(const Session& session);

  SampleBuffer samples_;
  GlVertexArray vertex_array_;
  GlBuffer indices_;
  GlBuffer axes_;
  GlTexture axes_texture_;
  GlBuffer trim_edges_;
  GlTexture trim_edges_texture_;
  GlTexture ramp_texture_;
  std::map<std::string, ShaderProgram> programs_;

  std::tuple<std::uint64_t, Colouring, std::size_t, glm::dvec3, bool> loaded_;
  glm::ivec2 size_{};
  int parts_ = 0;
  glm::dvec3 residual_origin_{};
  SamplingReport report_;
};

}  // namespace taut::viewer
