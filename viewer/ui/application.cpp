#include "ui/application.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <glm/common.hpp>
#include <string>
#include <utility>

#include "base/format_number.hpp"

namespace taut::viewer {
namespace {

constexpr double kMenuHeight = 28;
constexpr double kStatusHeight = 26;
constexpr double kSidebarWidth = 300;
constexpr double kDockHeight = 190;

constexpr double kPollSeconds = 0.4;
// ImGui takes sizes and hover states from the previous frame, so it settles a few frames after an event.
constexpr int kFramesToSettle = 3;

std::string milliseconds(double seconds) {
  return fmt::format("{:.{}f} ms", 1e3 * seconds, seconds < 0.01 ? 1 : 0);
}

}  // namespace

Application::Application(Window& window, Session& session, FileController& files, bool with_panels,
                         std::optional<std::size_t> resolution)
    : window_(window),
      session_(session),
      files_(files),
      viewport_(session),
      sidebar_(session),
      dock_(session),
      commands_(
          session, files,
          {.export_samples = [this](const auto& path) { files_.export_samples(path, renderer_.resolution); },
           .screenshot = [this](const auto& path) { screenshot_path_ = path; },
           .toggle_sweep = [this] { dock_.toggle_sweep(); },
           .toggle_panels = [this] { with_panels_ = !with_panels_; },
           .quit = [this] { quitting_ = true; }}),
      with_panels_(with_panels) {
  renderer_.resolution = resolution.value_or(renderer_.resolution);
  session_.camera.size = layout().viewport.size;
  session_.fit();
}

Application::PanelLayout Application::layout() const {
  const glm::dvec2 size = glm::ceil(window_.size());
  if (!with_panels_) {
    return {.viewport = {{}, size}};
  }
  const glm::dvec2 picture =
      glm::max(size - glm::dvec2(kSidebarWidth, kMenuHeight + kDockHeight + kStatusHeight), 1.0);
  const double bottom = kMenuHeight + picture.y + kDockHeight;
  return {.menu = {{}, {size.x, kMenuHeight}},
          .sidebar = {{0, kMenuHeight}, {kSidebarWidth, bottom - kMenuHeight}},
          .viewport = {{kSidebarWidth, kMenuHeight}, picture},
          .dock = {{kSidebarWidth, kMenuHeight + picture.y}, {picture.x, kDockHeight}},
          .status = {{0, bottom}, {size.x, kStatusHeight}}};
}

void Application::compose() {
  commands_.handle_input(window_.begin_frame());
  const PanelLayout rects = layout();
  session_.camera.size = rects.viewport.size;
  if (with_panels_) {
    ImGui::PushStyleVar(ImGuiStyleVar_FramePadding, {8, 6});
    panel(
        "menu", rects.menu, [this] { commands_.menu_bar(); },
        ImGuiWindowFlags_MenuBar | ImGuiWindowFlags_NoScrollbar);
    ImGui::PopStyleVar();
    sidebar_.draw(rects.sidebar, renderer_.resolution);
  }
  viewport_.draw(rects.viewport, renderer_, files_.name(), with_panels_);
  if (with_panels_) {
    dock_.draw(rects.dock);
    status_bar(rects.status);
  }
  commands_.dialogs();
  ImGui::Render();
  window_.set_title(fmt::format("{}{} - taut", session_.document().is_modified() ? "*" : "", files_.name()));
}

void Application::status_bar(const ScreenRect& rect) const {
  ImGui::PushStyleColor(ImGuiCol_WindowBg, theme::kBar);
  panel(
      "status", rect,
      [&] {
        const SamplingReport& report = renderer_.sampling_report();
        const auto samples = static_cast<double>(report.samples);
        glm::dvec2 at = rect.at(0, 0.5) + glm::dvec2(14, 0);
        for (const auto& [name, value] :
             {std::pair{"device", report.device.name() + (report.used_interop ? ", in GL's buffer" : "")},
              {"samples", format_si(samples)},
              {"build", milliseconds(session_.document().build_seconds())},
              {"evaluate", milliseconds(report.seconds)},
              {"samples/s", format_si(report.seconds > 0 ? samples / report.seconds : 0)},
              {"frame", milliseconds(renderer_.draw_seconds()) +
                            (ViewportRenderer::is_software() ? ", in software GL" : "")}}) {
          at.x += label(at, {0, 0.5}, name, theme::kFaint).x + 6;
          at.x += label(at, {0, 0.5}, value, theme::kText).x + 24;
        }
        if (rect.size.x - at.x > 330) {
          label(rect.at(1, 0.5) - glm::dvec2(14, 0), {1, 0.5},
                "drag: orbit     right drag: pan     wheel: zoom", theme::kFaint);
        }
      },
      ImGuiWindowFlags_NoScrollbar);
  ImGui::PopStyleColor();
}

void Application::draw_model() {
  try {
    renderer_.update(session_, window_.density());
  } catch (const Error& error) {
    // Most likely the driver's memory is short. The window must stay, so that the edits can be saved.
    session_.notice = Notice{error.what(), true};
    renderer_.give_up();
    frames_pending_ = kFramesToSettle;
  }
}

std::optional<double> Application::seconds_until_due() const {
  if (frames_pending_ > 0) {
    return 0;
  }
  std::optional<double> due = renderer_.seconds_until_due();
  if (const std::optional<SweepAnimation>& sweep = session_.sweep(); sweep && session_.is_playing()) {
    due = std::max(0.0, sweep->seconds_per_keyframe() - since_sweep_.seconds());
  }
  return due;
}

void Application::run() {
  frames_pending_ = kFramesToSettle;
  while (!quitting_) {
    std::optional<double> sleep = seconds_until_due();
    if (files_.is_watching()) {
      sleep = std::min(sleep.value_or(kPollSeconds), kPollSeconds);
    }
    bool changed = window_.wait(sleep);
    if (since_poll_.seconds() >= kPollSeconds && !ImGui::IsAnyItemActive()) {
      since_poll_ = {};
      changed |= files_.poll();
    }
    if (const std::optional<SweepAnimation>& sweep = session_.sweep();
        sweep && session_.is_playing() && since_sweep_.seconds() >= sweep->seconds_per_keyframe()) {
      since_sweep_ = {};
      session_.advance_sweep();
      frames_pending_ = std::max(frames_pending_, 1);
    }
    if (changed) {
      frames_pending_ = kFramesToSettle;
    } else if (seconds_until_due() != 0) {
      continue;
    }
    frames_pending_ = std::max(frames_pending_ - 1, 0);

    compose();
    const bool was_refining = renderer_.seconds_until_due() == 0;
    draw_model();
    window_.present();
    if (was_refining) {
      // One more frame, so that the status bar shows the times of the full-quality picture.
      frames_pending_ = std::max(frames_pending_, 1);
    }
    if (const std::optional<std::filesystem::path> path = std::exchange(screenshot_path_, std::nullopt)) {
      if (files_.attempt([&] { screenshot(*path); })) {
        session_.notice = Notice{fmt::format("Saved {}", path->string())};
      }
    }
  }
}

void Application::screenshot(const std::filesystem::path& path) {
  files_.refuse_to_overwrite(path);
  for (int frame = 0; frame < kFramesToSettle; ++frame) {
    compose();
    renderer_.finish(session_, window_.density());
  }
  const glm::ivec2 size = window_.pixels();
  RenderTarget target;
  target.bind(size);
  Window::draw_frame();
  write_png(path, {target.pixels(), static_cast<std::size_t>(size.x), static_cast<std::size_t>(size.y), 3});
}

}  // namespace taut::viewer
