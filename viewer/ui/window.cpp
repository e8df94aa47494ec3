#include "ui/window.hpp"

// Epoxy must come before anything that would include GL's own header.
#include <epoxy/gl.h>

#include <GLFW/glfw3.h>
#include <fmt/core.h>
#include <imgui.h>
#include <imgui_impl_glfw.h>
#include <imgui_impl_opengl3.h>

#include <cctype>
#include <cfloat>
#include <glm/common.hpp>
#include <utility>

#include "taut/error.hpp"
#include "ui/theme.hpp"

namespace taut::viewer {
namespace {

std::string glfw_reason() {
  const char* reason = nullptr;
  glfwGetError(&reason);
  return reason != nullptr ? reason : "no reason given";
}

std::shared_ptr<void> start_glfw() {
  if (glfwInit() == GLFW_FALSE) {
    throw Error(fmt::format(
        "the viewer needs a display ({}); run it on a desktop or under xvfb-run, or make a picture with "
        "taut sample INPUT -o FILE.png",
        glfw_reason()));
  }
  return {nullptr, [](void*) { glfwTerminate(); }};
}

std::shared_ptr<GLFWwindow> open_window(const WindowOptions& options) {
  glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 3);
  glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 3);
  glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
  glfwWindowHint(GLFW_OPENGL_FORWARD_COMPAT, GLFW_TRUE);
  glfwWindowHint(GLFW_VISIBLE, options.hidden ? GLFW_FALSE : GLFW_TRUE);
  glfwWindowHint(GLFW_SCALE_TO_MONITOR, options.density ? GLFW_FALSE : GLFW_TRUE);
  glfwWindowHint(GLFW_DEPTH_BITS, 0);
  glfwWindowHint(GLFW_STENCIL_BITS, 0);
  const glm::ivec2 size = glm::round(glm::dvec2(options.size) * options.density.value_or(1));
  GLFWwindow* window = glfwCreateWindow(size.x, size.y, "taut", nullptr, nullptr);
  if (window == nullptr) {
    throw Error(fmt::format(
        "the viewer needs OpenGL 3.3, which this display does not offer ({}); update the graphics driver, or "
        "install Mesa's libgl1-mesa-dri and set LIBGL_ALWAYS_SOFTWARE=1",
        glfw_reason()));
  }
  return {window, glfwDestroyWindow};
}

/// GLFW names keys by their position on an American keyboard, but Ctrl+Z means the key that is marked Z.
int as_labelled(int key, int scancode) {
  const char* label = glfwGetKeyName(key, scancode);
  const int letter = label != nullptr ? std::toupper(static_cast<unsigned char>(*label)) : 0;
  return letter >= 'A' && letter <= 'Z' ? letter : key;
}

/// ImGui changed how it takes the mouse in 1.87. Debian 12 and Ubuntu 22.04 have 1.86.
void forward_mouse(ImVec2 position, unsigned buttons) {
  ImGuiIO& io = ImGui::GetIO();
#if IMGUI_VERSION_NUM >= 18700
  io.ConfigInputTrickleEventQueue = false;
  io.AddMousePosEvent(position.x, position.y);
  for (unsigned button = 0; button < 3; ++button) {
    io.AddMouseButtonEvent(static_cast<int>(button), (buttons >> button & 1U) != 0);
  }
#else
  io.MousePos = position;
  for (unsigned button = 0; button < 3; ++button) {
    io.MouseDown[button] = (buttons >> button & 1U) != 0;
  }
#endif
}

}  // namespace

Window::Window(const WindowOptions& options)
    : library_(start_glfw()), window_(open_window(options)), options_(options) {
  glfwMakeContextCurrent(window_.get());
  glfwSwapInterval(1);
  ImGui::CreateContext();
  ImGui::GetIO().IniFilename = nullptr;
  apply_theme();
  ImGui_ImplGlfw_InitForOpenGL(window_.get(), false);
  ImGui_ImplOpenGL3_Init("#version 330 core");
  update_density();
  install_callbacks();
}

Window::~Window() {
  ImGui_ImplOpenGL3_Shutdown();
  ImGui_ImplGlfw_Shutdown();
  ImGui::DestroyContext();
}

void Window::install_callbacks() {
  static constexpr auto kPost = [](GLFWwindow* window, bool ends_frame, auto deliver) {
    auto* self = static_cast<Window*>(glfwGetWindowUserPointer(window));
    self->events_.push_back({[=] { deliver(*self); }, ends_frame});
  };
  GLFWwindow* handle = window_.get();
  glfwSetWindowUserPointer(handle, this);
  glfwSetCursorPosCallback(handle, [](GLFWwindow* window, double x, double y) {
    kPost(window, false, [=](Window& self) { self.pointer_ = {x, y}; });
  });
  glfwSetCursorEnterCallback(handle, [](GLFWwindow* window, int entered) {
    kPost(window, false, [=](Window& self) {
      if (entered == GLFW_FALSE && self.buttons_ == 0) {
        self.pointer_.reset();
      }
    });
  });
  glfwSetMouseButtonCallback(handle, [](GLFWwindow* window, int button, int action, int) {
    // End the frame first, so that ImGui sees the pointer's last move before the button changes.
    kPost(window, true, [](Window&) {});
    kPost(window, true, [bit = 1U << button, action](Window& self) {
      self.buttons_ = action == GLFW_PRESS ? self.buttons_ | bit : self.buttons_ & ~bit;
    });
  });
  glfwSetScrollCallback(handle, [](GLFWwindow* window, double x, double y) {
    kPost(window, false, [=](Window&) { ImGui_ImplGlfw_ScrollCallback(window, x, y); });
  });
  glfwSetKeyCallback(handle, [](GLFWwindow* window, int key, int scancode, int action, int modifiers) {
    const bool types = key < GLFW_KEY_ESCAPE && (modifiers & GLFW_MOD_CONTROL) == 0;
    kPost(window, action != GLFW_REPEAT && !types, [=](Window& self) {
      ImGui_ImplGlfw_KeyCallback(window, key, scancode, action, modifiers);
      if (action == GLFW_PRESS) {
        self.input_.keys.push_back({as_labelled(key, scancode), modifiers});
      }
    });
  });
  glfwSetCharCallback(handle, [](GLFWwindow* window, unsigned character) {
    kPost(window, false, [=](Window&) { ImGui_ImplGlfw_CharCallback(window, character); });
  });
  glfwSetDropCallback(handle, [](GLFWwindow* window, int, const char** paths) {
    kPost(window, true, [path = std::string(*paths)](Window& self) { self.input_.dropped = path; });
  });
  glfwSetWindowCloseCallback(handle, [](GLFWwindow* window) {
    kPost(window, true, [](Window& self) { self.input_.close = true; });
  });
  glfwSetWindowRefreshCallback(handle, [](GLFWwindow* window) { kPost(window, false, [](Window&) {}); });
  glfwSetFramebufferSizeCallback(handle,
                                 [](GLFWwindow* window, int, int) { kPost(window, false, [](Window&) {}); });
}

void Window::update_density() {
  float scale = 1;
  glfwGetWindowContentScale(window_.get(), &scale, nullptr);
  if (const double density = options_.density.value_or(scale); density != density_) {
    density_ = density;
    ImGui_ImplOpenGL3_DestroyDeviceObjects();
    load_fonts(static_cast<float>(density));
  }
}

bool Window::wait(std::optional<double> seconds) {
  if (!events_.empty() || seconds == 0) {
    glfwPollEvents();
  } else if (seconds) {
    glfwWaitEventsTimeout(*seconds);
  } else {
    glfwWaitEvents();
  }
  return !events_.empty();
}

FrameInput Window::begin_frame() {
  for (bool ended = false; !ended && !events_.empty(); events_.pop_front()) {
    events_.front().deliver();
    ended = events_.front().ends_frame;
  }
  update_density();
  ImGui_ImplOpenGL3_NewFrame();
  ImGui_ImplGlfw_NewFrame();

  ImGuiIO& io = ImGui::GetIO();
  io.DisplaySize = to_imgui(size());
  io.DisplayFramebufferScale = to_imgui(glm::dvec2(density_));
  int width = 0;
  glfwGetWindowSize(window_.get(), &width, nullptr);
  forward_mouse(pointer_ && width > 0 ? to_imgui(*pointer_ * size().x / static_cast<double>(width))
                                      : ImVec2(-FLT_MAX, -FLT_MAX),
                buttons_);
  ImGui::NewFrame();
  return std::exchange(input_, {});
}

void Window::draw_frame() { ImGui_ImplOpenGL3_RenderDrawData(ImGui::GetDrawData()); }

void Window::present() {
  glBindFramebuffer(GL_FRAMEBUFFER, 0);
  draw_frame();
  glfwSwapBuffers(window_.get());
}

glm::ivec2 Window::pixels() const {
  glm::ivec2 count;
  glfwGetFramebufferSize(window_.get(), &count.x, &count.y);
  return glm::max(count, 1);
}

void Window::set_title(const std::string& title) {
  if (title != std::exchange(title_, title)) {
    glfwSetWindowTitle(window_.get(), title.c_str());
  }
}

}  // namespace taut::viewer
