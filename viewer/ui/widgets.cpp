#include "ui/widgets.hpp"

#include <fmt/core.h>
#include <imgui_internal.h>

#include <algorithm>
#include <array>
#include <cfloat>
#include <cmath>
#include <glm/common.hpp>

#include "base/parse_number.hpp"

namespace taut::viewer {
namespace {

constexpr float kLabelColumn = 122;

}  // namespace

void panel(const char* name, const ScreenRect& rect, const std::function<void()>& content,
           ImGuiWindowFlags flags) {
  ImGui::SetNextWindowPos(to_imgui(rect.corner));
  ImGui::SetNextWindowSize(to_imgui(rect.size));
  flags |= ImGuiWindowFlags_NoTitleBar | ImGuiWindowFlags_NoResize | ImGuiWindowFlags_NoMove |
           ImGuiWindowFlags_NoBringToFrontOnFocus;
  ImGui::PushStyleVar(ImGuiStyleVar_WindowMinSize, {1, 1});
  const bool visible = ImGui::Begin(name, nullptr, flags);
  ImGui::PopStyleVar();
  if (visible) {
    // Edges are smoothed over one pixel, not one point.
    ImGui::GetWindowDrawList()->_FringeScale = 1 / ImGui::GetIO().DisplayFramebufferScale.x;
    content();
  }
  ImGui::End();
}

bool modal(const std::string& title, float width, const std::function<bool()>& content) {
  if (!ImGui::IsPopupOpen(title.c_str())) {
    ImGui::OpenPopup(title.c_str());
  }
  ImGui::SetNextWindowPos(to_imgui(to_glm(ImGui::GetIO().DisplaySize) / 2.0), ImGuiCond_Always, {0.5, 0.5});
  ImGui::SetNextWindowSize({width, 0});
  ImGui::PushStyleVar(ImGuiStyleVar_WindowRounding, 6);
  const bool visible =
      ImGui::BeginPopupModal(title.c_str(), nullptr, ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_NoMove);
  ImGui::PopStyleVar();
  bool done = false;
  if (visible) {
    text(title, theme::kText, Font::title);
    done = content();
    ImGui::Dummy({0, 0});
    if (done) {
      ImGui::CloseCurrentPopup();
    }
    ImGui::EndPopup();
  }
  return !done;
}

void text(std::string_view words, ImU32 colour, Font face) {
  ImGui::PushFont(font(face));
  ImGui::PushStyleColor(ImGuiCol_Text, colour);
  ImGui::TextUnformatted(std::string(words).c_str());
  ImGui::PopStyleColor();
  ImGui::PopFont();
}

void paragraph(std::string_view words, ImU32 colour, Font face) {
  ImGui::PushTextWrapPos();
  text(words, colour, face);
  ImGui::PopTextWrapPos();
}

void heading(std::string_view words) { text(words, theme::kAccent, Font::heading); }

void hint(std::string_view words) {
  if (!words.empty() && ImGui::IsItemHovered(ImGuiHoveredFlags_AllowWhenDisabled) &&
      !ImGui::IsAnyItemActive()) {
    ImGui::BeginTooltip();
    ImGui::PushTextWrapPos(300);
    text(words, theme::kText, Font::small);
    ImGui::PopTextWrapPos();
    ImGui::EndTooltip();
  }
}

void row(std::string_view label, std::string_view help) {
  ImGui::AlignTextToFramePadding();
  text(label, theme::kFaint);
  hint(help);
  ImGui::SameLine(kLabelColumn);
  ImGui::SetNextItemWidth(-FLT_MIN);
}

bool toggle(const char* label, bool on, float width) {
  if (on) {
    ImGui::PushStyleColor(ImGuiCol_Button, theme::kAccentFill);
    ImGui::PushStyleColor(ImGuiCol_ButtonHovered, theme::kAccentFill);
  }
  const bool pressed = ImGui::Button(label, {width, 0});
  ImGui::PopStyleColor(on ? 2 : 0);
  return pressed;
}

void menu_box(std::string_view id, std::string_view current, const std::function<void()>& entries) {
  const glm::dvec2 tip = to_glm(ImGui::GetCursorScreenPos()) +
                         glm::dvec2(ImGui::CalcItemWidth() - 13, ImGui::GetFrameHeight() / 2 + 2);
  if (ImGui::BeginCombo(("##" + std::string(id)).c_str(), std::string(current).c_str(),
                        ImGuiComboFlags_HeightLarge | ImGuiComboFlags_NoArrowButton)) {
    entries();
    ImGui::EndCombo();
  }
  const std::array chevron = {to_imgui(tip + glm::dvec2(-4, -4)), to_imgui(tip),
                              to_imgui(tip + glm::dvec2(4, -4))};
  ImGui::GetWindowDrawList()->AddPolyline(chevron.data(), chevron.size(), theme::kFaint, 0, 1.5F);
}

bool entry(std::string_view label, bool selected, std::string_view help) {
  const bool chosen = ImGui::Selectable(std::string(label).c_str(), selected);
  hint(help);
  return chosen && !selected;
}

bool slider(std::string_view id, double& value, double low, double high, bool logarithmic,
            const std::string& note) {
  const std::string name = "##" + std::string(id);
  ImDrawList& list = *ImGui::GetWindowDrawList();
  const ScreenRect rect{to_glm(ImGui::GetCursorScreenPos()),
                        {ImGui::CalcItemWidth(), ImGui::GetFrameHeight()}};
  const float rounding = ImGui::GetStyle().FrameRounding;
  // ImGui's slider takes the pointer and typed numbers, and is otherwise invisible.
  const bool typing = ImGui::GetIO().WantTextInput && ImGui::GetActiveID() == ImGui::GetID(name.c_str());
  for (const ImGuiCol part : {ImGuiCol_SliderGrab, ImGuiCol_SliderGrabActive, ImGuiCol_Text}) {
    ImGui::PushStyleColor(part, typing ? theme::kText : 0);
  }
  const bool changed = ImGui::SliderScalar(name.c_str(), ImGuiDataType_Double, &value, &low, &high, "%.6f",
                                           logarithmic ? ImGuiSliderFlags_Logarithmic : 0);
  ImGui::PopStyleColor(3);
  if (typing) {
    return changed;
  }
  if (changed) {
    // Rounded to three digits, so that a saved scene is easy to read.
    value = parse_ungrouped(fmt::format("{:.2e}", value)).value_or(value);
  }
  const bool noted = !note.empty() && !changed;
  const double fraction =
      logarithmic ? std::log(value / low) / std::log(high / low) : (value - low) / (high - low);
  if (!noted) {
    const double reach = std::clamp(fraction, 0.0, 1.0) * (rect.size.x - 4);
    const glm::dvec2 grip = rect.corner + glm::dvec2(reach, 0);
    list.AddRectFilled(to_imgui(rect.corner), to_imgui(grip + glm::dvec2(4, rect.size.y)),
                       ImGui::GetColorU32(theme::kAccentFill), rounding);
    list.AddRectFilled(to_imgui(grip), to_imgui(grip + glm::dvec2(4, rect.size.y)),
                       ImGui::GetColorU32(theme::kAccent), 2);
  }
  const double side = noted || fraction > 0.55 ? 0 : 1;  // away from the grip
  label(rect.at(side, 0.5) + glm::dvec2(8 - 16 * side, 0), {side, 0.5},
        noted ? note : fmt::format("{:.4g}", value), noted ? theme::kFaint : theme::kText, Font::body);
  return changed;
}

glm::dvec2 label(glm::dvec2 at, glm::dvec2 anchor, const std::string& words, ImU32 colour, Font face) {
  ImGui::PushFont(font(face));
  const glm::dvec2 size = to_glm(ImGui::CalcTextSize(words.c_str()));
  ImGui::GetWindowDrawList()->AddText(to_imgui(glm::round(at - anchor * size)), colour, words.c_str());
  ImGui::PopFont();
  return size;
}

}  // namespace taut::viewer
