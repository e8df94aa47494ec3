#include "ui/dock.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "ui/plot.hpp"

namespace taut::viewer {
namespace {

constexpr ImU32 kTint = (ink::kAccent & ~IM_COL32_A_MASK) | IM_COL32(0, 0, 0, 30);

struct Measure {
  const char* name;
  double Measures::*member;
  bool needs_heights = false;
  bool needs_surface = false;

  [[nodiscard]] bool applies(const Model& model) const {
    return (!needs_heights || model.has_heights()) && !(needs_surface && model.is_curve());
  }
};

constexpr std::array<Measure, 5> kMeasures = {{
    {.name = "overshoot", .member = &Measures::overshoot, .needs_heights = true},
    {.name = "energy", .member = &Measures::energy},
    {.name = "area", .member = &Measures::area, .needs_surface = true},
    {.name = "convex share", .member = &Measures::convex_share, .needs_surface = true},
    {.name = "max", .member = &Measures::max, .needs_heights = true},
}};

std::string shown(const Reading& reading) {
  std::string words;
  const auto [low, high] = std::ranges::minmax(reading.numbers);
  for (double number : reading.numbers) {
    // Beside the other components, this is only rounding.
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

void Dock::draw(const Box& box) {
  const double first = std::min(250.0, box.size.x * 0.3);
  const double second = std::round((box.size.x - first) * 0.5);
  const auto card = [&](const char* name, double from, double to, const std::function<void()>& content) {
    const Box area{box.corner + glm::dvec2(from, 0), {to - from, box.size.y}};
    panel(
        name, area,
        [&] {
          ImGui::GetWindowDrawList()->PushClipRectFullScreen();
          ImGui::GetWindowDrawList()->AddLine(im(area.corner), im(area.at(0, 1)), ink::kRule);
          ImGui::GetWindowDrawList()->PopClipRect();
          content();
        },
        ImGuiWindowFlags_NoScrollbar | ImGuiWindowFlags_NoScrollWithMouse);
  };
  card("inspect", 0, first, [this] { inspect(); });
  card("section", first, first + second, [this] { cross_section(); });
  card("sweep", first + second, box.size.x, [this] { sweep_controls(); });
}

void Dock::inspect() {
  card_title("AT THE POINTER");
  ImGui::Dummy({0, 2});
  const auto& all = readings_.get(session_.document().revision(), session_.probe,
                                  [this] { return readings(session_.model(), session_.probe); });
  for (const Reading& reading : all) {
    text(reading.name, ink::kFaint);
    label(vec(ImGui::GetWindowPos()) + glm::dvec2(ImGui::GetWindowWidth() - 14, 0) +
              glm::dvec2(0, ImGui::GetItemRectMin().y - ImGui::GetWindowPos().y),
          {1, 0}, shown(reading), ink::kText, Font::body);
    ImGui::Dummy({0, 0});
  }
}

void Dock::cross_section() {
  const Model& model = session_.model();
  card_title("SECTION");
  if (!model.is_curve()) {
    at_right(136);
    along_ = toggle("along x", along_ == Axis::x, 66) ? Axis::x : along_;
    ImGui::SameLine(0, 4);
    along_ = toggle("along y", along_ == Axis::y, 66) ? Axis::y : along_;
  }
  const Section& cut = section_.get(session_.document().revision(), session_.probe, along_,
                                    [&] { return section(model, session_.probe, along_); });
  const std::vector<glm::dvec2> line = flattened(cut.cut, cut.plane);
  const std::vector<glm::dvec2> nearest = flattened(cut.nearest, cut.plane);
  std::vector<glm::dvec2> both = line;
  both.insert(both.end(), nearest.begin(), nearest.end());
  const Plot plot(extent_of(both, 0), both);
  if (model.has_heights()) {
    plot.tint(line, kTint);
  }
  plot.line(nearest, IM_COL32(140, 150, 170, 110), 1);
  plot.line(line, ink::kAccent, 2);
  for (const glm::dvec2 point : flattened(cut.data, cut.plane)) {
    plot.dot(point, ink::kText, cut.data.size() > 30 ? 1.5F : 2.5F);
  }
  // A plane curve's y stands where z does.
  const std::string_view names = model.surface().dimension() == 2 ? "x y" : "xyz";
  plot.caption(fmt::format("{} against {}", names[cut.plane.y], names[cut.plane.x]));
  plot.dot({cut.point[cut.plane.x], cut.point[cut.plane.y]}, ink::kSelection, 4);
}

std::vector<Knob> Dock::sweepable() const {
  std::vector<Knob> knobs = session_.knobs();
  for (Knob knob : session_.selection_knobs()) {
    knob.label = "local " + knob.label;
    knobs.push_back(std::move(knob));
  }
  return knobs;
}

std::optional<Knob> Dock::chosen_knob() {
  const std::vector<Knob> knobs = sweepable();
  if (knobs.empty()) {
    return std::nullopt;
  }
  const auto found = std::ranges::find(knobs, knob_label_, &Knob::label);
  const Knob& knob = found != knobs.end() ? *found : knobs.front();
  knob_label_ = knob.label;
  if (std::exchange(knob_parameter_, knob.parameter) != knob.parameter) {
    range_ = {knob.parameter->slider_low, knob.parameter->slider_high};
  }
  return knob;
}

void Dock::toggle_sweep() {
  if (session_.is_playing()) {
    session_.stop_sweep(false);
  } else if (std::optional<Knob> knob = chosen_knob(); knob && range_.from != range_.to) {
    session_.play(std::move(*knob), range_);
  }
}

void Dock::sweep_controls() {
  card_title("SWEEP");
  if (!chosen_knob()) {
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
  menu_box("knob", knob_label_, [this] {
    for (const Knob& knob : sweepable()) {
      knob_label_ = entry(knob.label, knob.label == knob_label_) ? knob.label : knob_label_;
    }
  });
  for (const auto& [word, end] : {std::pair{"from", &range_.from}, {"to", &range_.to}}) {
    ImGui::SameLine(0, 6);
    text(word, ink::kFaint);
    ImGui::SameLine(0, 6);
    ImGui::SetNextItemWidth(end == &range_.to ? -1 : 52);
    ImGui::InputDouble(fmt::format("##{}", word).c_str(), end, 0, 0, "%g");
  }
  ImGui::EndDisabled();
  if (const std::optional<Sweep>& sweep = session_.sweep()) {
    sweep_plot(*sweep);
  } else {
    ImGui::Dummy({0, 4});
    paragraph("Play runs the parameter between the two values, and plots the measure against it.");
  }
}

void Dock::sweep_plot(const Sweep& sweep) const {
  const auto point_of = [this](const Sweep::Stop& stop) {
    return glm::dvec2(stop.value, stop.measures.value_or(Measures()).*kMeasures.at(measure_).member);
  };
  std::vector<glm::dvec2> points;
  std::ranges::transform(sweep.stops(), std::back_inserter(points), point_of);
  if (std::ranges::all_of(points, [](glm::dvec2 point) { return std::isnan(point.y); })) {
    ImGui::Dummy({0, 4});
    paragraph("The scheme has refused every value so far.");
    return;
  }
  const auto [low, high] = std::minmax(points.front().x, points.back().x);
  const Plot plot({low, high > low ? high : low + 1}, points, sweep.is_logarithmic());
  plot.tint(points, kTint);
  plot.line(points, ink::kAccent, 2);
  plot.caption(fmt::format("{} against {}", kMeasures.at(measure_).name, sweep.knob().label));
  if (session_.is_playing()) {
    plot.dot(point_of(sweep.current()), ink::kSelection, 4);
  }
}

}  // namespace taut::viewer
