#include "ui/sidebar.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <string_view>
#include <tuple>

#include "display/level_of_detail.hpp"

namespace taut::viewer {
namespace {

void section_heading(std::string_view title) {
  ImGui::Dummy({0, 0});
  ImGui::Separator();
  ImGui::Dummy({0, 0});
  heading(title);
}

void count_slider(const char* title, int& count) {
  double value = count;
  row(title);
  if (slider(title, value, 4, 100, true)) {
    count = static_cast<int>(std::clamp(value, 1.0, 1000.0));
  }
}

}  // namespace

void Sidebar::draw(const ScreenRect& rect, std::size_t& resolution) {
  panel("sidebar", rect, [&] {
    ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {8, 8});
    ImGui::Dummy({0, 0});
    heading("SHAPE");
    ImGui::BeginDisabled(session_.is_playing());
    shape();
    section_heading("SELECTION");
    ImGui::PushID("selection");
    selection();
    ImGui::PopID();
    ImGui::EndDisabled();
    section_heading("COLOUR");
    colour();
    section_heading("SHOW");
    overlays();
    row("Resolution", "The samples at rest. There are fewer while you drag, if the machine needs that.");
    const auto name = [&](std::size_t side) {
      return session_.model().is_curve() ? std::to_string(session_.model().samples_per_part(side).x)
                                         : fmt::format("{0} × {0}", side);
    };
    menu_box("resolution", name(resolution), [&] {
      for (std::size_t side = 128; side <= LodController::kMostSide; side *= 2) {
        resolution = entry(name(side), side == resolution) ? side : resolution;
      }
    });
    ImGui::PopStyleVar();
  });
}

void Sidebar::shape() {
  const Scheme& current = scheme_named(session_.model().surface().scheme());
  row("scheme", current.help);
  menu_box("scheme", current.name, [&] {
    for (const Scheme& scheme : schemes()) {
      const bool fits = scheme.name == "nurbs" || scheme.curve == session_.model().is_curve();
      if (fits && entry(scheme.name, &scheme == &current, scheme.help)) {
        session_.apply(set_scheme(session_.model(), scheme.name, session_.notifier()));
      }
    }
  });
  for (const Parameter& parameter : scheme_named(session_.model().surface().scheme()).parameters) {
    option(parameter);
  }
  sliders(session_.bindings());
}

void Sidebar::option(const Parameter& parameter) {
  const Value* given = session_.model().parts().front().scene().find(parameter.name);
  if (parameter.kind == Parameter::Kind::flag) {
    bool on = given != nullptr && (given->flag() == nullptr || *given->flag());
    row(parameter.name, parameter.help);
    if (ImGui::Checkbox(fmt::format("##{}", parameter.name).c_str(), &on)) {
      session_.apply(on ? set_key(parameter.name, true) : erase_key(parameter.name));
    }
  } else if (parameter.kind == Parameter::Kind::choice) {
    const std::string current = given != nullptr && given->text() != nullptr ? *given->text() : "default";
    row(parameter.name, parameter.help);
    menu_box(parameter.name, current, [&] {
      if (entry("default", current == "default", parameter.help)) {
        session_.apply(erase_key(parameter.name));
      }
      for (const std::string_view choice : parameter.choices) {
        if (entry(choice, choice == current)) {
          session_.apply(set_key(parameter.name, std::string(choice)));
        }
      }
    });
  }
}

// Takes a copy, because an edit invalidates the session's bindings.
void Sidebar::sliders(std::vector<ParameterBinding> all) {
  for (ParameterBinding& binding : all) {
    const Parameter& parameter = *binding.parameter;
    const ImGuiID id = ImGui::GetID(binding.label.c_str());
    if (active_slider_ && active_slider_->first == id) {
      binding.value = active_slider_->second;
      binding.note.clear();
    }
    if (parameter.kind == Parameter::Kind::integer) {
      binding.value = std::round(binding.value);
    }
    row(binding.label, fmt::format("{}\nCtrl+click the slider to type a value.", parameter.help));
    if (!binding.words.empty()) {
      ImGui::SetNextItemWidth(-52);
    }
    if (slider(binding.label, binding.value, parameter.slider_low, parameter.slider_high,
               parameter.logarithmic, binding.note)) {
      active_slider_ = {id, binding.value};
      session_.drag(binding.set(binding.value));
    }
    if (active_slider_ && active_slider_->first == id && !ImGui::IsItemActive()) {
      active_slider_.reset();
      session_.drop();
    }
    for (const std::string_view word : binding.words) {
      ImGui::SameLine(0, 4);
      if (toggle(fmt::format("{}##{}", word, binding.label).c_str(), binding.note == word, 48)) {
        session_.apply(binding.note == word ? erase_key(parameter.name)
                                            : set_key(parameter.name, std::string(word)));
      }
    }
  }
}

void Sidebar::selection() {
  if (const std::optional<GridElement> element = session_.selection()) {
    text(element->name(session_.model()), theme::kSelection);
    sliders(session_.selection_bindings());
    if (element->is_point()) {
      coordinates(*element);
      if (session_.model().handles() != nullptr) {
        paragraph("Drag the pink handle within its volume. The surface stays on the node.");
      }
    } else if (session_.selection_bindings().empty()) {
      paragraph("This scheme has nothing to set here.");
    }
  } else {
    paragraph(session_.model().is_curve()
                  ? "Click an interval or a node to shape it alone. Drag a point to move it."
                  : "Click a patch, an edge or a node to shape it alone. Drag a point to move it.");
  }
  if (session_.model().parts()[session_.selection().value_or(GridElement()).part].scene().contains("local") &&
      ImGui::Button("Clear local tensions", {-1, 0})) {
    session_.apply(erase_key("local"));
  }
}

void Sidebar::coordinates(const GridElement& element) {
  const SceneModel& model = session_.model();
  const ModelPart& part = model.parts()[element.part];
  if (!part.data() || GridElement::of_data(model, element.part, element.from) != element) {
    return;
  }
  glm::dvec3 point = part.data_point(element.from);
  const std::size_t dimension = part.surface().dimension();
  const std::array<const char*, 3> names = {"x", "y", dimension == 1 ? "height" : dimension == 2 ? "y" : "z"};
  for (int axis = 0; axis < 3; ++axis) {
    if (axis == 2 || static_cast<std::size_t>(axis) + 1 < dimension) {
      row(names.at(axis));
      ImGui::InputDouble(fmt::format("##{}", axis).c_str(), &point[axis], 0, 0, "%.9g");
      if (ImGui::IsItemEdited()) {
        session_.drag(move_point(session_.document().committed(), element, point));
      }
      if (ImGui::IsItemDeactivatedAfterEdit()) {
        session_.drop();
      }
    }
  }
}

void Sidebar::colour() {
  DisplayOptions& display = session_.display;
  row("Colour by");
  menu_box("colouring", colouring_info(display.colouring).title, [&] {
    for (const ColouringInfo& each : colourings()) {
      if (applies(each.colouring, session_.model()) &&
          entry(each.title, each.colouring == display.colouring)) {
        display.colouring = each.colouring;
        display.range.reset();
      }
    }
  });
  if (display.colouring == Colouring::zebra) {
    count_slider("Stripes", display.stripes);
    row("Upright");
    ImGui::Checkbox("##upright", &display.stripes_upright);
  } else if (colouring_info(display.colouring).ramp != nullptr) {
    const Interval range = session_.colour_range();
    std::array ends = {range.from, range.to};
    const double span = range.to - range.from;
    const char* format = span >= 1e6 || span < 0.1 ? "%.2g" : span >= 100 ? "%.0f" : "%.2f";
    row("Range", "Drag either end, or double-click it to type.");
    ImGui::SetNextItemWidth(-52);
    ImGui::PushFont(font(Font::small));
    ImGui::PushStyleVar(ImGuiStyleVar_FramePadding, {2, 4});
    if (ImGui::DragScalarN("##range", ImGuiDataType_Double, ends.data(), 2, static_cast<float>(span / 200),
                           nullptr, nullptr, format, ImGuiSliderFlags_NoRoundToFormat) &&
        ends[0] < ends[1]) {
      display.range = {ends[0], ends[1]};
    }
    ImGui::PopStyleVar();
    ImGui::PopFont();
    ImGui::SameLine(0, 4);
    if (toggle("auto##range", !display.range, 48)) {
      display.range = display.range ? std::nullopt : std::optional(range);
    }
  }
}

void Sidebar::overlays() {
  DisplayOptions& display = session_.display;
  const bool surface = !session_.model().is_curve();
  const float width = (ImGui::GetContentRegionAvail().x - 8) / 3;
  int shown = 0;
  for (const auto& [title, on, offered] : {std::tuple{"Points", &display.points, true},
                                           {"Borders", &display.borders, surface},
                                           {"Contours", &display.contours, surface},
                                           {"Net", &display.net, true},
                                           {"Grid", &display.grid, true}}) {
    if (offered) {
      if (shown++ % 3 != 0) {
        ImGui::SameLine(0, 4);
      }
      *on ^= toggle(title, *on, width);
    }
  }
  if (display.net && !session_.net().why_none.empty()) {
    paragraph(session_.net().why_none);
  }
  if (surface && display.contours) {
    count_slider("Contours", display.contour_count);
    hint(fmt::format("One every {:g}", session_.contour_step()));
  }
  double& exaggeration = session_.transform.exaggeration;
  const double level = 1 / std::max(session_.transform.half_extent.z * session_.transform.scale.z, 1e-9);
  double value = exaggeration;
  row("Exaggeration", "Stretches heights in the picture alone. Colours and readings stay true.");
  if (slider("exaggeration", value, std::min(0.02 * level, 1.0), std::max(2 * level, 1.0), true) &&
      value > 0) {
    exaggeration = value;
  }
}

}  // namespace taut::viewer
