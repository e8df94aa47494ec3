#include "ui/sidebar.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "state/pace.hpp"

namespace taut::viewer {
namespace {

void section(std::string_view title) {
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

void Sidebar::draw(const Box& box, std::size_t& resolution) {
  panel("sidebar", box, [&] {
    ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {8, 8});
    ImGui::Dummy({0, 0});
    heading("SHAPE");
    ImGui::BeginDisabled(session_.is_playing());
    shape();
    section("SELECTION");
    ImGui::PushID("selection");
    selection();
    ImGui::PopID();
    ImGui::EndDisabled();
    section("COLOUR");
    colour();
    section("SHOW");
    overlays();
    row("Resolution", "The samples at rest. There are fewer while you drag, if the machine needs that.");
    const auto name = [&](std::size_t side) {
      return session_.model().is_curve() ? std::to_string(session_.model().share_of(side).x)
                                         : fmt::format("{0} × {0}", side);
    };
    menu_box("resolution", name(resolution), [&] {
      for (std::size_t side = 128; side <= Pace::kMostSide; side *= 2) {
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
  knobs(session_.knobs());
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

// The knobs are a copy, because an edit makes the session's anew.
void Sidebar::knobs(std::vector<Knob> all) {
  for (Knob& knob : all) {
    const Parameter& parameter = *knob.parameter;
    const ImGuiID id = ImGui::GetID(knob.label.c_str());
    if (held_ && held_->first == id) {
      knob.value = held_->second;
      knob.note.clear();
    }
    if (parameter.kind == Parameter::Kind::integer) {
      knob.value = std::round(knob.value);
    }
    row(knob.label, fmt::format("{}\nCtrl+click the slider to type a value.", parameter.help));
    if (!knob.words.empty()) {
      ImGui::SetNextItemWidth(-52);
    }
    if (slider(knob.label, knob.value, parameter.slider_low, parameter.slider_high, parameter.logarithmic,
               knob.note)) {
      held_ = {id, knob.value};
      session_.drag(knob.set(knob.value));
    }
    if (held_ && held_->first == id && !ImGui::IsItemActive()) {
      held_.reset();
      session_.drop();
    }
    for (const std::string_view word : knob.words) {
      ImGui::SameLine(0, 4);
      if (toggle(fmt::format("{}##{}", word, knob.label).c_str(), knob.note == word, 48)) {
        session_.apply(knob.note == word ? erase_key(parameter.name)
                                         : set_key(parameter.name, std::string(word)));
      }
    }
  }
}

void Sidebar::selection() {
  if (const std::optional<Place> place = session_.selection()) {
    text(place->name(session_.model()), ink::kSelection);
    knobs(session_.selection_knobs());
    if (place->is_point()) {
      coordinates(*place);
      if (session_.model().handles() != nullptr) {
        paragraph("Drag the pink handle within its volume. The surface stays on the node.");
      }
    } else if (session_.selection_knobs().empty()) {
      paragraph("This scheme has nothing to set here.");
    }
  } else {
    paragraph(session_.model().is_curve()
                  ? "Click an interval or a node to shape it alone. Drag a point to move it."
                  : "Click a patch, an edge or a node to shape it alone. Drag a point to move it.");
  }
  if (session_.model().parts()[session_.selection().value_or(Place()).part].scene().contains("local") &&
      ImGui::Button("Clear local tensions", {-1, 0})) {
    session_.apply(erase_key("local"));
  }
}

void Sidebar::coordinates(const Place& place) {
  const Model& model = session_.model();
  const Part& part = model.parts()[place.part];
  if (!part.data() || Place::of_data(model, place.part, place.from) != place) {
    return;
  }
  glm::dvec3 point = part.data_point(place.from);
  const std::size_t dimension = part.surface().dimension();
  const std::array<const char*, 3> names = {"x", "y", dimension == 1 ? "height" : dimension == 2 ? "y" : "z"};
  for (int axis = 0; axis < 3; ++axis) {
    if (axis == 2 || static_cast<std::size_t>(axis) + 1 < dimension) {
      row(names.at(axis));
      ImGui::InputDouble(fmt::format("##{}", axis).c_str(), &point[axis], 0, 0, "%.9g");
      if (ImGui::IsItemEdited()) {
        session_.drag(move_point(session_.document().committed(), place, point));
      }
      if (ImGui::IsItemDeactivatedAfterEdit()) {
        session_.drop();
      }
    }
  }
}

void Sidebar::colour() {
  Look& look = session_.look;
  row("Colour by");
  menu_box("colouring", info(look.colouring).title, [&] {
    for (const ColouringInfo& each : colourings()) {
      if (applies(each.colouring, session_.model()) && entry(each.title, each.colouring == look.colouring)) {
        look.colouring = each.colouring;
        look.range.reset();
      }
    }
  });
  if (look.colouring == Colouring::zebra) {
    count_slider("Stripes", look.stripes);
    row("Upright");
    ImGui::Checkbox("##upright", &look.stripes_upright);
  } else if (!info(look.colouring).palette.empty()) {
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
      look.range = {ends[0], ends[1]};
    }
    ImGui::PopStyleVar();
    ImGui::PopFont();
    ImGui::SameLine(0, 4);
    if (toggle("auto##range", !look.range, 48)) {
      look.range = look.range ? std::nullopt : std::optional(range);
    }
  }
}

void Sidebar::overlays() {
  Look& look = session_.look;
  const bool surface = !session_.model().is_curve();
  const float width = (ImGui::GetContentRegionAvail().x - 8) / 3;
  int shown = 0;
  for (const auto& [title, on, offered] : {std::tuple{"Points", &look.points, true},
                                           {"Borders", &look.borders, surface},
                                           {"Contours", &look.contours, surface},
                                           {"Net", &look.net, true},
                                           {"Grid", &look.floor, true}}) {
    if (offered) {
      if (shown++ % 3 != 0) {
        ImGui::SameLine(0, 4);
      }
      *on ^= toggle(title, *on, width);
    }
  }
  if (look.net && !session_.net().why_none.empty()) {
    paragraph(session_.net().why_none);
  }
  if (surface && look.contours) {
    count_slider("Contours", look.contour_count);
    hint(fmt::format("One every {:g}", session_.contour_step()));
  }
  double& exaggeration = session_.stage.exaggeration;
  const double level = 1 / std::max(session_.stage.half.z * session_.stage.scale.z, 1e-9);
  double value = exaggeration;
  row("Exaggeration", "Stretches heights in the picture alone. Colours and readings stay true.");
  if (slider("exaggeration", value, std::min(0.02 * level, 1.0), std::max(2 * level, 1.0), true) &&
      value > 0) {
    exaggeration = value;
  }
}

}  // namespace taut::viewer
