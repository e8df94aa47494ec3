// Draws the samples of a surface, a band of rows at a time.
#pragma once

#include <map>
#include <string>

#include "gl/sample_buffer.hpp"
#include "state/session.hpp"

namespace taut::viewer {

class SurfacePass {
 public:
  /// Samples the model, unless the buffer holds those samples already.
  void load(const Session& session, std::size_t side);
  [[nodiscard]] const Evaluation& evaluation() const { return evaluation_; }

  [[nodiscard]] int bands() const { return parts_ * bands_a_part(); }
  /// Sets GL up for `draw`. `density` is in pixels to the point.
  void prepare(const Session& session, double density);
  void draw(int band) const;

 private:
  static constexpr int kBandRows = 32;

  [[nodiscard]] int bands_a_part() const { return (size_.y - 2) / kBandRows + 1; }
  void lay_out(const Sheet& sheet);
  const Program& program_for(const Session& session);

  SampleBuffer samples_;
  VertexArray vertices_;
  Buffer indices_;
  Buffer axes_;
  Texture axes_texture_;
  Buffer stencil_;
  Texture stencil_texture_;
  Texture palette_;
  std::map<std::string, Program> programs_;

  std::tuple<std::uint64_t, Colouring, std::size_t, glm::dvec3, bool> loaded_;
  glm::ivec2 size_{};
  int parts_ = 0;
  glm::dvec3 origin_left_{};
  Evaluation evaluation_;
};

}  // namespace taut::viewer
