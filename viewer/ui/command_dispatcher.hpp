// The menus, their shortcuts, and the dialogs that they lead to.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "interaction/file_controller.hpp"
#include "ui/file_dialog.hpp"
#include "ui/window.hpp"

namespace taut::viewer {

class CommandDispatcher {
 public:
  /// The actions that the application carries out itself.
  struct AppCallbacks {
    std::function<void(const std::filesystem::path&)> export_samples;
    std::function<void(const std::filesystem::path&)> screenshot;
    std::function<void()> toggle_sweep;
    std::function<void()> toggle_panels;
    std::function<void()> quit;
  };

  CommandDispatcher(Session& session, FileController& files, AppCallbacks callbacks);
  CommandDispatcher(const CommandDispatcher&) = delete;
  CommandDispatcher& operator=(const CommandDispatcher&) = delete;

  void handle_input(const FrameInput& input);
  void menu_bar();
  void dialogs();

 private:
  struct MenuCommand {
    std::string_view menu;
    const char* name;
    const char* keys;  ///< The shortcut, as the menu shows it.
    FrameInput::KeyPress key;
    std::function<void()> run;
    std::function<bool()> enabled = [] { return true; };
  };

  void add_file_commands();
  void add_edit_and_view_commands();
  void menu(const char* name);
  void ask_for_path(std::string title, std::vector<std::string_view> extensions,
                    std::function<void(const std::filesystem::path&)> take);
  /// Runs `then` if the scene gets saved.
  void save(bool ask, const std::function<void()>& then = {});
  void quit();
  bool prompt(const std::string& why);

  Session& session_;
  FileController& files_;
  AppCallbacks callbacks_;
  std::vector<MenuCommand> commands_;
  std::optional<FileDialog> dialog_;
  bool showing_help_ = false;
  bool escape_ = false;
};

}  // namespace taut::viewer
