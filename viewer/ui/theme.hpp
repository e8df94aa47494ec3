#pragma once

#include <imgui.h>

#include <glm/vec2.hpp>

#include "display/overlays.hpp"

namespace taut::viewer {

namespace theme {
constexpr ImU32 kPanel = IM_COL32(22, 25, 33, 255);
constexpr ImU32 kBar = IM_COL32(15, 17, 23, 255);
constexpr ImU32 kRule = IM_COL32(42, 47, 60, 255);
constexpr ImU32 kText = IM_COL32(228, 232, 240, 255);
constexpr ImU32 kFaint = IM_COL32(140, 150, 170, 255);
constexpr ImU32 kAccent = IM_COL32(62, 200, 185, 255);
constexpr ImU32 kAccentFill = IM_COL32(31, 104, 104, 255);
constexpr ImU32 kSelection =
    IM_COL32(255 * kSelectionColour.x, 255 * kSelectionColour.y, 255 * kSelectionColour.z, 255);
constexpr ImU32 kError = IM_COL32(255, 122, 112, 255);
}  // namespace theme

enum class Font : unsigned char { body, small, heading, title };

void apply_theme();
/// Makes the glyphs for a screen with this many pixels to the point.
void load_fonts(float density);
ImFont* font(Font which);

inline ImVec2 to_imgui(glm::dvec2 point) {
  return {static_cast<float>(point.x), static_cast<float>(point.y)};
}
inline glm::dvec2 to_glm(ImVec2 point) { return {point.x, point.y}; }

}  // namespace taut::viewer
