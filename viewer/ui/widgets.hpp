// The pieces from which every panel is made. Text from files and users is never used as a format string.
#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "ui/theme.hpp"

namespace taut::viewer {

struct ScreenRect {
  glm::dvec2 corner{};
  glm::dvec2 size{};

  [[nodiscard]] glm::dvec2 end() const { return corner + size; }
  /// The point at these fractions of the width and the height.
  [[nodiscard]] glm::dvec2 at(double x, double y) const { return corner + size * glm::dvec2(x, y); }
};

/// Fills a fixed part of the window with a background and with what `content` draws.
void panel(const char* name, const ScreenRect& rect, const std::function<void()>& content,
           ImGuiWindowFlags flags = 0);

/// A box in the middle of the window that takes all input, until `content` returns true. Returns whether it
/// is still open.
bool modal(const std::string& title, float width, const std::function<bool()>& content);

void text(std::string_view words, ImU32 colour = theme::kText, Font face = Font::body);
void paragraph(std::string_view words, ImU32 colour = theme::kFaint, Font face = Font::small);
void heading(std::string_view words);
/// Shown while the pointer rests on the last item.
void hint(std::string_view words);
/// A label in the left column; the next item fills the right one.
void row(std::string_view label, std::string_view help = {});
/// A button that stays lit while `on`.
bool toggle(const char* label, bool on, float width = 0);
/// A drop-down list, whose `entries` call `entry` for each.
void menu_box(std::string_view id, std::string_view current, const std::function<void()>& entries);
bool entry(std::string_view label, bool selected, std::string_view help = {});

/// A slider that is filled up to its value. Ctrl+click types a number, which may lie beyond its ends.
/// A `note` is shown in place of the value.
bool slider(std::string_view id, double& value, double low, double high, bool logarithmic,
            const std::string& note = {});

/// Draws text so that the point at the fractions `anchor` of its box lies at `at`. Returns the box's size.
glm::dvec2 label(glm::dvec2 at, glm::dvec2 anchor, const std::string& words, ImU32 colour,
                 Font face = Font::small);

}  // namespace taut::viewer
