#pragma once

#include <imgui.h>

#include <glm/vec2.hpp>

namespace taut::viewer {

namespace ink {
constexpr ImU32 panel = IM_COL32(22, 25, 33, 255);
constexpr ImU32 bar = IM_COL32(15, 17, 23, 255);
constexpr ImU32 rule = IM_COL32(42, 47, 60, 255);
constexpr ImU32 text = IM_COL32(228, 232, 240, 255);
constexpr ImU32 faint = IM_COL32(140, 150, 170, 255);
constexpr ImU32 accent = IM_COL32(62, 200, 185, 255);
constexpr ImU32 accent_fill = IM_COL32(31, 104, 104, 255);
constexpr ImU32 selection = IM_COL32(255, 140, 51, 255);
constexpr ImU32 error = IM_COL32(255, 122, 112, 255);
}  // namespace ink

enum class Font : unsigned char { body, small, heading, title };

void apply_theme();
/// Makes the glyphs for a screen with this many pixels to the point.
void load_fonts(float density);
ImFont* font(Font which);

inline ImVec2 im(glm::dvec2 point) { return {static_cast<float>(point.x), static_cast<float>(point.y)}; }
inline glm::dvec2 vec(ImVec2 point) { return {point.x, point.y}; }

}  // namespace taut::viewer
