// Lays the window out, and runs its loop.
#pragma once

#include "gl/renderer.hpp"
#include "ui/commands.hpp"
#include "ui/dock.hpp"
#include "ui/sidebar.hpp"
#include "ui/viewport.hpp"
#include "ui/window.hpp"

namespace taut::viewer {

class Application {
 public:
  Application(Window& window, Session& session, Files& files, bool with_panels,
              std::optional<std::size_t> resolution);

  /// Until the user quits.
  void run();
  /// Writes the window's content at full quality, as a PNG.
  void screenshot(const std::filesystem::path& path);

 private:
  struct Layout {
    Box menu;
    Box sidebar;
    Box viewport;
    Box dock;
    Box status;
  };

  [[nodiscard]] Layout layout() const;
  /// Takes the input, and builds ImGui's frame.
  void compose();
  void status_bar(const Box& box) const;
  void draw_model();
  /// How long the loop may sleep if the user does nothing; for ever if unset.
  [[nodiscard]] std::optional<double> seconds_until_due() const;

  Window& window_;
  Session& session_;
  Files& files_;
  Renderer renderer_;
  Viewport viewport_;
  Sidebar sidebar_;
  Dock dock_;
  Commands commands_;

  bool with_panels_;
  bool quitting_ = false;
  int frames_owed_ = 0;
  Stopwatch since_poll_;
  Stopwatch since_sweep_;
  std::optional<std::filesystem::path> screenshot_path_;
};

}  // namespace taut::viewer
