#include "ui/viewport.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <glm/common.hpp>
#include <glm/geometric.hpp>
#include <glm/vector_relational.hpp>

#include "taut/georeference.hpp"

namespace taut::viewer {
namespace {

constexpr double kMargin = 18;

ImU32 packed(glm::vec3 colour) { return ImGui::ColorConvertFloat4ToU32({colour.r, colour.g, colour.b, 1}); }

std::string summary(const Session& session) {
  const Model& model = session.model();
  const glm::ivec2 size = model.parts().front().data_size();
  std::string words(model.surface().scheme());
  if (model.parts().size() > 1) {
    words += fmt::format("  ·  {} {}", model.parts().size(), model.is_curve() ? "curves" : "surfaces");
  } else if (model.parts().front().data()) {
    words += model.is_curve() ? fmt::format("  ·  {} points", size.x)
                              : fmt::format("  ·  {} × {} points", size.x, size.y);
  }
  if (const Georeference place(model.surface()); place.in_degrees()) {
    const glm::dmat2 steps = model.ground_steps();
    const auto side = [&](int axis) { return 2 * session.stage.half[axis] * glm::length(steps[axis]); };
    words += fmt::format("  ·  {:.0f} × {:.0f} {}", side(0), side(1),
                         place.ground_unit() == "metre" ? "m" : place.ground_unit());
  } else if (const Value* unit = model.surface().scene().find("unit");
             unit != nullptr && unit->text() != nullptr) {
    words += fmt::format("  ·  unit: {}", *unit->text());
  }
  if (session.stage.widening != 1) {
    words += fmt::format("  ·  y × {:.3g}", session.stage.widening);
  }
  if (session.stage.exaggeration != 1) {
    words += fmt::format("  ·  heights × {:g}", session.stage.exaggeration);
  }
  return words;
}

}  // namespace

void Viewport::draw(const Box& box, const Renderer& renderer, const std::string& title, bool with_buttons) {
  const auto content = [&] {
    ImDrawList& list = *ImGui::GetWindowDrawList();
    list.PushClipRect(im(box.corner), im(box.end()));
    // NOLINTNEXTLINE(performance-no-int-to-ptr): ImGui's own way to name a texture.
    list.AddImage((ImTextureID)std::uintptr_t{renderer.texture()}, im(box.corner), im(box.end()), {0, 1},
                  {1, 0});
    if (with_buttons) {
      buttons(box);
    }
    follow_pointer(box);
    if (session_.look.floor) {
      floor_labels(box);
    }
    pointer_mark(box);
    caption(box, title);
    colour_bar(box);
    notice(box);
    list.PopClipRect();
  };
  panel("viewport", box, content,
        ImGuiWindowFlags_NoBackground | ImGuiWindowFlags_NoScrollbar | ImGuiWindowFlags_NoScrollWithMouse);
}

void Viewport::follow_pointer(const Box& box) {
  const ImGuiIO& io = ImGui::GetIO();
  ImGui::SetCursorScreenPos(im(box.corner));
  ImGui::InvisibleButton("picture", im(glm::max(box.size, 1.0)),
                         ImGuiButtonFlags_MouseButtonLeft | ImGuiButtonFlags_MouseButtonRight |
                             ImGuiButtonFlags_MouseButtonMiddle);
  if (!ImGui::IsItemHovered() && !pointer_.is_pressed()) {
    pointer_.leave();
    hovered_ = {};
    return;
  }
  if (const std::pair now(vec(io.MousePos) - box.corner, session_.picture());
      ImGui::IsMousePosValid() && now != std::exchange(hovered_, now)) {
    pointer_.move(now.first);
  }
  if (ImGui::IsItemActivated()) {
    pointer_.press(ImGui::IsMouseDown(ImGuiMouseButton_Left) && !io.KeyShift ? Pointer::Intent::grab
                                                                             : Pointer::Intent::pan);
  } else if (!ImGui::IsItemActive()) {
    pointer_.release();
  }
  if (io.MouseWheel != 0) {
    pointer_.scroll(io.MouseWheel);
  }
}

void Viewport::pointer_mark(const Box& box) const {
  const auto ring = [&](glm::dvec3 point, float radius, ImU32 colour) {
    if (const glm::dvec2 at = session_.camera.pixel(session_.stage.to_world(point)); std::isfinite(at.x)) {
      ImGui::GetWindowDrawList()->AddCircle(im(box.corner + at), radius, IM_COL32(0, 0, 0, 120), 32, 4);
      ImGui::GetWindowDrawList()->AddCircle(im(box.corner + at), radius, colour, 32, 2);
    }
  };
  if (const std::optional<Pin>& pin = pointer_.pin()) {
    ring(pin->point, 9, ink::kSelection);
    ImGui::SetMouseCursor(ImGuiMouseCursor_Hand);
  } else if (pointer_.is_over_model() && !pointer_.is_pressed()) {
    ring(session_.model().parts()[session_.probe.part].point(session_.probe.at), 4, ink::kText);
  }
}

void Viewport::floor_labels(const Box& box) const {
  std::vector<Box> taken;
  ImGui::PushFont(font(Font::small));
  for (const Floor::Label& each : floor_of(session_).labels) {
    const glm::dvec2 size = vec(ImGui::CalcTextSize(each.text.c_str())) + 4.0;
    const Box area{box.corner + each.pixel + each.outward * (size / 2.0 + 3.0) - size / 2.0, size};
    const auto overlaps = [&](const Box& other) {
      return glm::all(glm::lessThan(area.corner, other.end())) &&
             glm::all(glm::lessThan(other.corner, area.end()));
    };
    const bool inside =
        glm::all(glm::lessThan(box.corner, area.corner)) && glm::all(glm::lessThan(area.end(), box.end()));
    if (inside && std::ranges::none_of(taken, overlaps)) {
      label(area.at(0.5, 0.5), {0.5, 0.5}, each.text, IM_COL32(140, 150, 170, 190));
      taken.push_back(area);
    }
  }
  ImGui::PopFont();
}

void Viewport::caption(const Box& box, const std::string& title) const {
  const glm::dvec2 corner = box.corner + glm::dvec2(kMargin, 13);
  label(corner, {0, 0}, title, ink::kText, Font::title);
  label(corner + glm::dvec2(0, 28), {0, 0}, summary(session_), ink::kFaint);
}

void Viewport::colour_bar(const Box& box) const {
  const ColouringInfo& colouring = info(session_.look.colouring);
  if (colouring.palette.empty()) {
    return;
  }
  ImDrawList& list = *ImGui::GetWindowDrawList();
  const glm::dvec2 size(10, std::min(200.0, box.size.y * 0.45));
  const Box bar{glm::round(box.end() - size - glm::dvec2(kMargin + 10, kMargin + 9)), size};
  // The model may lie behind, in any colour.
  ImGui::PushFont(font(Font::heading));
  const double width = std::max(ImGui::CalcTextSize(colouring.title).x, 54.0F);
  ImGui::PopFont();
  list.AddRectFilled(im(bar.at(1, 0) - glm::dvec2(width + 10, 34)), im(bar.end() + glm::dvec2(10, 13)),
                     IM_COL32(15, 17, 23, 200), 6);
  const std::vector<double> shares = steps_between(0, 1, colouring.palette.size());
  for (std::size_t k = 1; k < shares.size(); ++k) {
    const ImU32 lower = packed(palette_colour(colouring.palette, shares[k - 1]));
    const ImU32 upper = packed(palette_colour(colouring.palette, shares[k]));
    list.AddRectFilledMultiColor(im(bar.at(0, 1 - shares[k])), im(bar.at(1, 1 - shares[k - 1])), upper, upper,
                                 lower, lower);
  }
  label(bar.at(1, 0) - glm::dvec2(0, 11), {1, 1}, colouring.title, ink::kText, Font::heading);
  constexpr int kMost = 10;
  const Interval range = session_.colour_range();
  for (const double value : ticks(range, kMost)) {
    const glm::dvec2 at = glm::round(bar.at(0, (range.to - value) / (range.to - range.from)));
    list.AddLine(im(at - glm::dvec2(4, 0)), im(at), ink::kFaint);
    label(at - glm::dvec2(8, 0), {1, 0.5}, tick_label(value, round_step((range.to - range.from) / kMost)),
          ink::kText);
  }
}

void Viewport::buttons(const Box& box) {
  constexpr float kWidth = 52;
  ImGui::SetCursorScreenPos(im(box.at(1, 0) + glm::dvec2(-kMargin - 6 * (kWidth + 4) + 4, 14)));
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

void Viewport::notice(const Box& box) {
  const std::string& refusal = session_.document().refusal();
  const std::optional<Notice> shown = refusal.empty() ? session_.notice : Notice{refusal, true};
  if (!shown) {
    return;
  }
  const auto wrap = static_cast<float>(std::min(640.0, box.size.x - 200));
  const glm::dvec2 size =
      vec(ImGui::CalcTextSize(shown->text.c_str(), nullptr, false, wrap)) + glm::dvec2(28, 18);
  const Box card{box.at(0, 1) + glm::dvec2(kMargin, -kMargin - size.y), size};
  ImDrawList& list = *ImGui::GetWindowDrawList();
  list.AddRectFilled(im(card.corner), im(card.end()),
                     shown->is_error ? IM_COL32(62, 27, 32, 245) : ink::kPanel, 6);
  list.AddRect(im(card.corner), im(card.end()), shown->is_error ? ink::kError : ink::kAccentFill, 6);
  list.AddText(nullptr, 0, im(card.corner + glm::dvec2(14, 9)), ink::kText, shown->text.c_str(), nullptr,
               wrap);
  if (ImGui::IsMouseClicked(ImGuiMouseButton_Left) &&
      ImGui::IsMouseHoveringRect(im(card.corner), im(card.end()))) {
    session_.dismiss();
  }
}

}  // namespace taut::viewer
