#include "ui/viewport_panel.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <glm/common.hpp>
#include <glm/geometric.hpp>
#include <glm/vector_relational.hpp>
#include <optional>
#include <vector>

#include "base/words.hpp"
#include "display/overlays.hpp"
#include "display/ticks.hpp"
#include "taut/georeference.hpp"

namespace taut::viewer {
namespace {

constexpr double kMargin = 18;

ImU32 packed(glm::vec3 colour) { return ImGui::ColorConvertFloat4ToU32({colour.r, colour.g, colour.b, 1}); }

std::string summary(const Session& session) {
  const SceneModel& model = session.model();
  const glm::ivec2 size = model.parts().front().data_size();
  std::string words(model.surface().scheme());
  if (model.parts().size() > 1) {
    words += "  ·  " + counted(model.parts().size(), model.is_curve() ? "curve" : "surface");
  } else if (model.parts().front().data()) {
    words += model.is_curve() ? fmt::format("  ·  {} points", size.x)
                              : fmt::format("  ·  {} × {} points", size.x, size.y);
  }
  if (const Georeference georef(model.surface()); georef.in_degrees()) {
    const glm::dmat2 jacobian = model.ground_jacobian();
    const auto side = [&](int axis) {
      return 2 * session.transform.half_extent[axis] * glm::length(jacobian[axis]);
    };
    words += fmt::format("  ·  {:.0f} × {:.0f} {}", side(0), side(1),
                         georef.ground_unit() == "metre" ? "m" : georef.ground_unit());
  } else if (const Value* unit = model.surface().scene().find("unit");
             unit != nullptr && unit->text() != nullptr) {
    words += fmt::format("  ·  unit: {}", *unit->text());
  }
  if (session.transform.y_stretch != 1) {
    words += fmt::format("  ·  y × {:.3g}", session.transform.y_stretch);
  }
  if (session.transform.exaggeration != 1) {
    words += fmt::format("  ·  heights × {:g}", session.transform.exaggeration);
  }
  return words;
}

}  // namespace

void ViewportPanel::draw(const ScreenRect& rect, const ViewportRenderer& renderer, const std::string& title,
                         bool with_buttons) {
  const auto content = [&] {
    ImDrawList& list = *ImGui::GetWindowDrawList();
    list.PushClipRect(to_imgui(rect.corner), to_imgui(rect.end()));
    // NOLINTNEXTLINE(performance-no-int-to-ptr): ImGui's own way to name a texture.
    list.AddImage((ImTextureID)std::uintptr_t{renderer.texture()}, to_imgui(rect.corner),
                  to_imgui(rect.end()), {0, 1}, {1, 0});
    if (with_buttons) {
      buttons(rect);
    }
    follow_pointer(rect);
    if (session_.display.grid) {
      grid_labels(rect);
    }
    hover_ring(rect);
    caption(rect, title);
    colour_bar(rect);
    notice(rect);
    list.PopClipRect();
  };
  panel("viewport", rect, content,
        ImGuiWindowFlags_NoBackground | ImGuiWindowFlags_NoScrollbar | ImGuiWindowFlags_NoScrollWithMouse);
}

void ViewportPanel::follow_pointer(const ScreenRect& rect) {
  const ImGuiIO& io = ImGui::GetIO();
  ImGui::SetCursorScreenPos(to_imgui(rect.corner));
  ImGui::InvisibleButton("picture", to_imgui(glm::max(rect.size, 1.0)),
                         ImGuiButtonFlags_MouseButtonLeft | ImGuiButtonFlags_MouseButtonRight |
                             ImGuiButtonFlags_MouseButtonMiddle);
  if (!ImGui::IsItemHovered() && !pointer_.is_pressed()) {
    pointer_.leave();
    hovered_ = {};
    return;
  }
  if (const std::pair now(to_glm(io.MousePos) - rect.corner, session_.view_state());
      ImGui::IsMousePosValid() && now != std::exchange(hovered_, now)) {
    pointer_.move(now.first);
  }
  if (ImGui::IsItemActivated()) {
    pointer_.press(ImGui::IsMouseDown(ImGuiMouseButton_Left) && !io.KeyShift
                       ? PointerController::DragMode::grab
                       : PointerController::DragMode::pan);
  } else if (!ImGui::IsItemActive()) {
    pointer_.release();
  }
  if (io.MouseWheel != 0) {
    pointer_.scroll(io.MouseWheel);
  }
}

void ViewportPanel::hover_ring(const ScreenRect& rect) const {
  const auto ring = [&](glm::dvec3 point, float radius, ImU32 colour) {
    if (const glm::dvec2 at = session_.camera.pixel(session_.transform.to_world(point));
        std::isfinite(at.x)) {
      ImGui::GetWindowDrawList()->AddCircle(to_imgui(rect.corner + at), radius, IM_COL32(0, 0, 0, 120), 32,
                                            4);
      ImGui::GetWindowDrawList()->AddCircle(to_imgui(rect.corner + at), radius, colour, 32, 2);
    }
  };
  if (const std::optional<PointMarker>& marker = pointer_.marker()) {
    ring(marker->point, 9, theme::kSelection);
    ImGui::SetMouseCursor(ImGuiMouseCursor_Hand);
  } else if (pointer_.is_over_model() && !pointer_.is_pressed()) {
    ring(session_.model().parts()[session_.probe.part].point(session_.probe.uv), 4, theme::kText);
  }
}

void ViewportPanel::grid_labels(const ScreenRect& rect) const {
  std::vector<ScreenRect> taken;
  ImGui::PushFont(font(Font::small));
  for (const ReferenceGrid::GridLabel& each :
       reference_grid(session_.model(), session_.transform, session_.camera).labels) {
    const glm::dvec2 size = to_glm(ImGui::CalcTextSize(each.text.c_str())) + 4.0;
    const ScreenRect area{rect.corner + each.pixel + each.outward * (size / 2.0 + 3.0) - size / 2.0, size};
    const auto overlaps = [&](const ScreenRect& other) {
      return glm::all(glm::lessThan(area.corner, other.end())) &&
             glm::all(glm::lessThan(other.corner, area.end()));
    };
    const bool inside =
        glm::all(glm::lessThan(rect.corner, area.corner)) && glm::all(glm::lessThan(area.end(), rect.end()));
    if (inside && std::ranges::none_of(taken, overlaps)) {
      label(area.at(0.5, 0.5), {0.5, 0.5}, each.text, IM_COL32(140, 150, 170, 190));
      taken.push_back(area);
    }
  }
  ImGui::PopFont();
}

void ViewportPanel::caption(const ScreenRect& rect, const std::string& title) const {
  const glm::dvec2 corner = rect.corner + glm::dvec2(kMargin, 13);
  label(corner, {0, 0}, title, theme::kText, Font::title);
  label(corner + glm::dvec2(0, 28), {0, 0}, summary(session_), theme::kFaint);
}

void ViewportPanel::colour_bar(const ScreenRect& rect) const {
  const ColouringInfo& colouring = colouring_info(session_.display.colouring);
  if (colouring.ramp == nullptr) {
    return;
  }
  ImDrawList& list = *ImGui::GetWindowDrawList();
  const glm::dvec2 size(10, std::min(200.0, rect.size.y * 0.45));
  const ScreenRect bar{glm::round(rect.end() - size - glm::dvec2(kMargin + 10, kMargin + 9)), size};
  // A dark backing keeps the labels readable where the model lies behind them.
  ImGui::PushFont(font(Font::heading));
  const double width = std::max(ImGui::CalcTextSize(colouring.title).x, 54.0F);
  ImGui::PopFont();
  list.AddRectFilled(to_imgui(bar.at(1, 0) - glm::dvec2(width + 10, 34)),
                     to_imgui(bar.end() + glm::dvec2(10, 13)), IM_COL32(15, 17, 23, 200), 6);
  const std::vector<double> fractions = linspace(0, 1, colouring.ramp->stop_count());
  for (std::size_t k = 1; k < fractions.size(); ++k) {
    const ImU32 lower = packed(ramp_colour(*colouring.ramp, fractions[k - 1]));
    const ImU32 upper = packed(ramp_colour(*colouring.ramp, fractions[k]));
    list.AddRectFilledMultiColor(to_imgui(bar.at(0, 1 - fractions[k])),
                                 to_imgui(bar.at(1, 1 - fractions[k - 1])), upper, upper, lower, lower);
  }
  label(bar.at(1, 0) - glm::dvec2(0, 11), {1, 1}, colouring.title, theme::kText, Font::heading);
  constexpr int kMost = 10;
  const Interval range = session_.colour_range();
  for (const double value : ticks(range, kMost)) {
    const glm::dvec2 at = glm::round(bar.at(0, (range.to - value) / (range.to - range.from)));
    list.AddLine(to_imgui(at - glm::dvec2(4, 0)), to_imgui(at), theme::kFaint);
    label(at - glm::dvec2(8, 0), {1, 0.5}, tick_label(value, round_step((range.to - range.from) / kMost)),
          theme::kText);
  }
}

void ViewportPanel::buttons(const ScreenRect& rect) {
  constexpr float kWidth = 52;
  ImGui::SetCursorScreenPos(to_imgui(rect.at(1, 0) + glm::dvec2(-kMargin - 6 * (kWidth + 4) + 4, 14)));
  ImGui::PushFont(font(Font::small));
  if (ImGui::Button("Fit", {kWidth, 0})) {
    session_.fit();
  }
  for (const auto& [name, viewpoint] : {std::pair{"3-D", Viewpoint::oblique},
                                        {"Top", Viewpoint::top},
                                        {"Front", Viewpoint::front},
                                        {"Side", Viewpoint::side}}) {
    ImGui::SameLine(0, 4);
    if (ImGui::Button(name, {kWidth, 0})) {
      session_.look_from(viewpoint);
    }
  }
  ImGui::SameLine(0, 4);
  session_.camera.orthographic ^= toggle("Ortho", session_.camera.orthographic, kWidth);
  ImGui::PopFont();
}

void ViewportPanel::notice(const ScreenRect& rect) {
  const std::string& refusal = session_.document().refusal();
  const std::optional<Notice> shown = refusal.empty() ? session_.notice : Notice{refusal, true};
  if (!shown) {
    return;
  }
  const auto wrap = static_cast<float>(std::min(640.0, rect.size.x - 200));
  const glm::dvec2 size =
      to_glm(ImGui::CalcTextSize(shown->text.c_str(), nullptr, false, wrap)) + glm::dvec2(28, 18);
  const ScreenRect card{rect.at(0, 1) + glm::dvec2(kMargin, -kMargin - size.y), size};
  ImDrawList& list = *ImGui::GetWindowDrawList();
  list.AddRectFilled(to_imgui(card.corner), to_imgui(card.end()),
                     shown->is_error ? IM_COL32(62, 27, 32, 245) : theme::kPanel, 6);
  list.AddRect(to_imgui(card.corner), to_imgui(card.end()),
               shown->is_error ? theme::kError : theme::kAccentFill, 6);
  list.AddText(nullptr, 0, to_imgui(card.corner + glm::dvec2(14, 9)), theme::kText, shown->text.c_str(),
               nullptr, wrap);
  if (ImGui::IsMouseClicked(ImGuiMouseButton_Left) &&
      ImGui::IsMouseHoveringRect(to_imgui(card.corner), to_imgui(card.end()))) {
    session_.dismiss();
  }
}

}  // namespace taut::viewer
