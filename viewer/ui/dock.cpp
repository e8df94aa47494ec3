#include "ui/dock.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <iterator>
#include <span>
#include <string_view>
#include <utility>

#include "ui/panel_plot.hpp"

namespace taut::viewer {
namespace {

constexpr ImU32 kTint = (theme::kAccent & ~IM_COL32_A_MASK) | IM_COL32(0, 0, 0, 30);

struct PlottedMeasure {
  const char* name;
  double Measures::*member;
  bool needs_heights = false;
  bool needs_surface = false;

  [[nodiscard]] bool applies(const SceneModel& model) const {
    return (!needs_heights || model.has_heights()) && !(needs_surface && model.is_curve());
  }
};

constexpr std::array<PlottedMeasure, 5> kMeasures = {{
    {.name = "overshoot", .member = &Measures::overshoot, .needs_heights = true},
    {.name = "energy", .member = &Measures::energy},
    {.name = "area", .member = &Measures::area, .needs_surface = true},
    {.name = "convex share", .member = &Measures::convex_share, .needs_surface = true},
    {.name = "max", .member = &Measures::max, .needs_heights = true},
}};

std::string format_reading(const ProbeReading& reading) {
  std::string words;
  const auto [low, high] = std::ranges::minmax(reading.numbers);
  for (double number : reading.numbers) {
    // A component this small, relative to the others, is rounding error.
    number = std::abs(number) <= 1e-13 * std::max(-low, high) ? 0 : number;
    words += words.empty() ? "" : "   ";
    if (std::isnan(number)) {
      words += "none";
    } else if (reading.name == "Normal") {
      words += fmt::format("{:.3f}", number);
    } else {
      // A map's coordinates keep their whole metres and a decimal.
      const double size = std::abs(number);
      words += size >= 1e3 && size < 1e9 ? fmt::format("{:.1f}", number) : fmt::format("{:.4g}", number);
    }
  }
  return words;
}

std::vector<glm::dvec2> flattened(std::span<const glm::dvec3> points, glm::ivec2 plane) {
  std::vector<glm::dvec2> flat;
  for (const glm::dvec3 point : points) {
    flat.emplace_back(point[plane.x], point[plane.y]);
  }
  return flat;
}

void card_title(std::string_view title) {
  ImGui::AlignTextToFramePadding();
  heading(title);
}

/// Continues the line, `width` from its right end.
void at_right(float width) {
  ImGui::SameLine();
  ImGui::SetCursorPosX(
      std::max(ImGui::GetCursorPosX(), ImGui::GetWindowWidth() - ImGui::GetStyle().WindowPadding.x - width));
}

}  // namespace

void Dock::draw(const ScreenRect& rect) {
  const double first = std::min(250.0, rect.size.x * 0.3);
  const double second = std::round((rect.size.x - first) * 0.5);
  const auto card = [&](const char* name, double from, double to, const std::function<void()>& content) {
    const ScreenRect area{rect.corner + glm::dvec2(from, 0), {to - from, rect.size.y}};
    panel(
        name, area,
        [&] {
          ImGui::GetWindowDrawList()->PushClipRectFullScreen();
          ImGui::GetWindowDrawList()->AddLine(to_imgui(area.corner), to_imgui(area.at(0, 1)), theme::kRule);
          ImGui::GetWindowDrawList()->PopClipRect();
          content();
        },
        ImGuiWindowFlags_NoScrollbar | ImGuiWindowFlags_NoScrollWithMouse);
  };
  card("inspect", 0, first, [this] { readings_card(); });
  card("section", first, first + second, [this] { section_card(); });
  card("sweep", first + second, rect.size.x, [this] { sweep_card(); });
}

void Dock::readings_card() {
  card_title("AT THE POINTER");
  ImGui::Dummy({0, 2});
  const auto& all = readings_.get(session_.document().revision(), session_.probe,
                                  [this] { return readings(session_.model(), session_.probe); });
  for (const ProbeReading& reading : all) {
    text(reading.name, theme::kFaint);
    label(to_glm(ImGui::GetWindowPos()) + glm::dvec2(ImGui::GetWindowWidth() - 14, 0) +
              glm::dvec2(0, ImGui::GetItemRectMin().y - ImGui::GetWindowPos().y),
          {1, 0}, format_reading(reading), theme::kText, Font::body);
    ImGui::Dummy({0, 0});
  }
}

void Dock::section_card() {
  const SceneModel& model = session_.model();
  card_title("SECTION");
  if (!model.is_curve()) {
    at_right(136);
    along_ = toggle("along x", along_ == Axis::x, 66) ? Axis::x : along_;
    ImGui::SameLine(0, 4);
    along_ = toggle("along y", along_ == Axis::y, 66) ? Axis::y : along_;
  }
  const CrossSection& cut = section_.get(session_.document().revision(), session_.probe, along_,
                                         [&] { return cross_section(model, session_.probe, along_); });
  const std::vector<glm::dvec2> line = flattened(cut.cut, cut.plane);
  const std::vector<glm::dvec2> nearest = flattened(cut.nearest, cut.plane);
  std::vector<glm::dvec2> both = line;
  both.insert(both.end(), nearest.begin(), nearest.end());
  const PanelPlot plot(extent_of(both, 0), both);
  if (model.has_heights()) {
    plot.tint(line, kTint);
  }
  plot.line(nearest, IM_COL32(140, 150, 170, 110), 1);
  plot.line(line, theme::kAccent, 2);
  for (const glm::dvec2 point : flattened(cut.data, cut.plane)) {
    plot.dot(point, theme::kText, cut.data.size() > 30 ? 1.5F : 2.5F);
  }
  // A plane curve's y is drawn along z.
  const std::string_view names = model.surface().dimension() == 2 ? "x y" : "xyz";
  plot.caption(fmt::format("{} against {}", names[cut.plane.y], names[cut.plane.x]));
  plot.dot({cut.point[cut.plane.x], cut.point[cut.plane.y]}, theme::kSelection, 4);
}

std::vector<ParameterBinding> Dock::sweepable() const {
  std::vector<ParameterBinding> bindings = session_.bindings();
  for (ParameterBinding binding : session_.selection_bindings()) {
    binding.label = "local " + binding.label;
    bindings.push_back(std::move(binding));
  }
  return bindings;
}

std::optional<ParameterBinding> Dock::chosen_binding() {
  const std::vector<ParameterBinding> bindings = sweepable();
  if (bindings.empty()) {
    return std::nullopt;
  }
  const auto found = std::ranges::find(bindings, binding_label_, &ParameterBinding::label);
  const ParameterBinding& binding = found != bindings.end() ? *found : bindings.front();
  binding_label_ = binding.label;
  if (std::exchange(binding_parameter_, binding.parameter) != binding.parameter) {
    range_ = {binding.parameter->slider_low, binding.parameter->slider_high};
  }
  return binding;
}

void Dock::toggle_sweep() {
  if (session_.is_playing()) {
    session_.stop_sweep(false);
  } else if (std::optional<ParameterBinding> binding = chosen_binding();
             binding && range_.from != range_.to) {
    session_.play(std::move(*binding), range_);
  }
}

void Dock::sweep_card() {
  card_title("SWEEP");
  if (!chosen_binding()) {
    paragraph("This scheme has no parameter to play.");
    return;
  }
  while (!kMeasures.at(measure_).applies(session_.model())) {
    measure_ = (measure_ + 1) % kMeasures.size();
  }
  const bool playing = session_.is_playing();
  at_right(playing ? 224 : 168);
  ImGui::SetNextItemWidth(112);
  menu_box("measure", kMeasures.at(measure_).name, [this] {
    for (std::size_t k = 0; k < kMeasures.size(); ++k) {
      measure_ = kMeasures.at(k).applies(session_.model()) && entry(kMeasures.at(k).name, k == measure_)
                     ? k
                     : measure_;
    }
  });
  if (playing) {
    ImGui::SameLine(0, 4);
    if (ImGui::Button("Keep", {52, 0})) {
      session_.stop_sweep(true);
    }
    hint("Stops, and keeps this value.");
  }
  ImGui::SameLine(0, 4);
  if (toggle(playing ? "Stop###play" : "Play###play", true, 52)) {
    toggle_sweep();
  }

  ImGui::BeginDisabled(playing);
  ImGui::SetNextItemWidth(-172);
  menu_box("parameter", binding_label_, [this] {
    for (const ParameterBinding& binding : sweepable()) {
      binding_label_ = entry(binding.label, binding.label == binding_label_) ? binding.label : binding_label_;
    }
  });
  for (const auto& [word, end] : {std::pair{"from", &range_.from}, {"to", &range_.to}}) {
    ImGui::SameLine(0, 6);
    text(word, theme::kFaint);
    ImGui::SameLine(0, 6);
    ImGui::SetNextItemWidth(end == &range_.to ? -1 : 52);
    ImGui::InputDouble(fmt::format("##{}", word).c_str(), end, 0, 0, "%g");
  }
  ImGui::EndDisabled();
  if (const std::optional<SweepAnimation>& sweep = session_.sweep()) {
    sweep_plot(*sweep);
  } else {
    ImGui::Dummy({0, 4});
    paragraph("Play runs the parameter between the two values, and plots the measure against it.");
  }
}

void Dock::sweep_plot(const SweepAnimation& sweep) const {
  const auto point_of = [this](const SweepAnimation::Keyframe& keyframe) {
    return glm::dvec2(keyframe.value, keyframe.measures.value_or(Measures()).*kMeasures.at(measure_).member);
  };
  std::vector<glm::dvec2> points;
  std::ranges::transform(sweep.keyframes(), std::back_inserter(points), point_of);
  if (std::ranges::all_of(points, [](glm::dvec2 point) { return std::isnan(point.y); })) {
    ImGui::Dummy({0, 4});
    paragraph("The scheme has refused every value so far.");
    return;
  }
  const auto [low, high] = std::minmax(points.front().x, points.back().x);
  const PanelPlot plot({low, high > low ? high : low + 1}, points, sweep.is_logarithmic());
  plot.tint(points, kTint);
  plot.line(points, theme::kAccent, 2);
  plot.caption(fmt::format("{} against {}", kMeasures.at(measure_).name, sweep.binding().label));
  if (session_.is_playing()) {
    plot.dot(point_of(sweep.current()), theme::kSelection, 4);
  }
}

}  // namespace taut::viewer
