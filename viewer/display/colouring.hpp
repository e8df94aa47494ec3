// The quantities by which a model can be coloured.
#pragma once

#include <cstdint>
#include <glm/vec3.hpp>
#include <optional>
#include <span>
#include <vector>

#include "display/proxy_mesh.hpp"
#include "render/colours.hpp"

namespace taut::viewer {

enum class Colouring : std::uint8_t { height, slope, gaussian, mean, curvature, overshoot, zebra, plain };

struct ColouringInfo {
  Colouring colouring;
  const char* name;                          ///< On the command line.
  const char* title;                         ///< In the window.
  const render::ColourRamp* ramp = nullptr;  ///< Null where there is nothing to put on a colour bar.
  std::optional<Field> field;                ///< If the engine computes it.
  bool centred = false;                      ///< Its sign matters, so 0 belongs in the middle of the range.
};

std::span<const ColouringInfo> colourings();
const ColouringInfo& colouring_info(Colouring colouring);
bool applies(Colouring colouring, const SceneModel& model);

/// The colour at a fraction of the way along a ramp, in sRGB from 0 to 1.
glm::vec3 ramp_colour(const render::ColourRamp& ramp, double fraction);

/// The quantity that a colouring shows, at every pairing of a u and a v. Slopes are in degrees.
std::vector<double> colour_values(Colouring colouring, const ModelPart& part, IndexCoords us, IndexCoords vs);

/// A range that shows the quantity well: all of it, except for the spikes of curvature at creases and poles.
Interval automatic_range(Colouring colouring, const SceneModel& model, const ProxyMesh& proxy_mesh);

}  // namespace taut::viewer
