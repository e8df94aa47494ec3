// The window, its GL context and ImGui. Sizes are in points; a high-DPI screen has several pixels to each.
#pragma once

#include <deque>
#include <filesystem>
#include <functional>
#include <glm/vec2.hpp>
#include <memory>
#include <optional>
#include <string>
#include <vector>

struct GLFWwindow;

namespace taut::viewer {

struct WindowOptions {
  glm::ivec2 size{1280, 800};
  std::optional<double> density;  ///< Pixels to the point; the screen's own if unset.
  bool hidden = false;
};

/// The input since the last frame that the viewer handles itself, rather than through ImGui.
struct FrameInput {
  struct KeyPress {
    int code = 0;       ///< GLFW's; for a letter, the one that the keyboard's layout puts there.
    int modifiers = 0;  ///< GLFW's.
  };

  std::vector<KeyPress> keys;
  std::optional<std::filesystem::path> dropped;
  bool close = false;
};

class Window {
 public:
  /// Throws an Error that says what to do, if there is no display or no OpenGL 3.3.
  explicit Window(const WindowOptions& options);
  Window(const Window&) = delete;
  Window& operator=(const Window&) = delete;
  ~Window();

  /// Sleeps until something happens, or at most `seconds`. Returns whether something did.
  bool wait(std::optional<double> seconds);
  FrameInput begin_frame();
  /// Draws the frame into whatever framebuffer is bound.
  static void draw_frame();
  void present();

  [[nodiscard]] double density() const { return density_; }
  [[nodiscard]] glm::ivec2 pixels() const;
  [[nodiscard]] glm::dvec2 size() const { return glm::dvec2(pixels()) / density_; }
  void set_title(const std::string& title);

 private:
  struct QueuedInput {
    std::function<void()> deliver;
    bool ends_frame = false;
  };

  void install_callbacks();
  void update_density();

  std::shared_ptr<void> library_;
  std::shared_ptr<GLFWwindow> window_;
  WindowOptions options_;
  double density_ = 0;
  std::string title_;

  /// A slow frame can hold a whole click or drag. ImGui must see each press and release in a frame of its
  /// own, with the pointer where it then was, so events wait here.
  std::deque<QueuedInput> events_;
  FrameInput input_;
  std::optional<glm::dvec2> pointer_;
  unsigned buttons_ = 0;
};

}  // namespace taut::viewer
