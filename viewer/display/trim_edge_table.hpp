// A trimmed surface is drawn whole, and the fragment shader tests each pixel against this table, so that a
// trim is as sharp as the screen however few the samples are. Each domain is scaled to the unit square, and
// cut into bands of equal height:
//
//     | bands: part 0's, part 1's, ... | edges: those that cross band 0, band 1, ... |
//
// A band is (its first edge, the end of its edges, 1 if the part has no trim, 0), and an edge is
// (x0, y0, x1, y1).
#pragma once

#include <glm/vec4.hpp>
#include <vector>

#include "document/scene_model.hpp"

namespace taut::viewer {

constexpr int kTrimBands = 32;

std::vector<glm::vec4> trim_edge_table(const SceneModel& model);

}  // namespace taut::viewer
