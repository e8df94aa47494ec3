// Lays the window out, and runs its loop.
#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>

#include "gl/viewport_renderer.hpp"
#include "ui/command_dispatcher.hpp"
#include "ui/dock.hpp"
#include "ui/sidebar.hpp"
#include "ui/viewport_panel.hpp"
#include "ui/window.hpp"

namespace taut::viewer {

class Application {
 public:
  Application(Window& window, Session& session, FileController& files, bool with_panels,
              std::optional<std::size_t> resolution);

  /// Returns when the user quits.
  void run();
  /// Writes the window's content at full quality, as a PNG.
  void screenshot(const std::filesystem::path& path);

 private:
  struct PanelLayout {
    ScreenRect menu;
    ScreenRect sidebar;
    ScreenRect viewport;
    ScreenRect dock;
    ScreenRect status;
  };

  [[nodiscard]] PanelLayout layout() const;
  /// Takes the input, and builds ImGui's frame.
  void compose();
  void status_bar(const ScreenRect& rect) const;
  void draw_model();
  /// How long the loop may sleep if the user does nothing; for ever if unset.
  [[nodiscard]] std::optional<double> seconds_until_due() const;

  Window& window_;
  Session& session_;
  FileController& files_;
  ViewportRenderer renderer_;
  ViewportPanel viewport_;
  Sidebar sidebar_;
  Dock dock_;
  CommandDispatcher commands_;

  bool with_panels_;
  bool quitting_ = false;
  int frames_pending_ = 0;
  Stopwatch since_poll_;
  Stopwatch since_sweep_;
  std::optional<std::filesystem::path> screenshot_path_;
};

}  // namespace taut::viewer
