// The menus, their shortcuts, and the dialogs that they lead to.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "state/files.hpp"
#include "ui/file_dialog.hpp"
#include "ui/window.hpp"

namespace taut::viewer {

class Commands {
 public:
  /// What only the application can do.
  struct Hooks {
    std::function<void(const std::filesystem::path&)> export_samples;
    std::function<void(const std::filesystem::path&)> screenshot;
    std::function<void()> toggle_sweep;
    std::function<void()> toggle_panels;
    std::function<void()> quit;
  };

  Commands(Session& session, Files& files, Hooks hooks);
  Commands(const Commands&) = delete;
  Commands& operator=(const Commands&) = delete;

  void obey(const Requests& requests);
  void menu_bar();
  void dialogs();

 private:
  struct Command {
    std::string_view menu;
    const char* name;
    const char* keys;  ///< As shown.
    Requests::Key key;
    std::function<void()> run;
    std::function<bool()> enabled = [] { return true; };
  };

  void add_file_commands();
  void add_edit_and_view_commands();
  void menu(const char* name);
  void ask_where(std::string title, std::vector<std::string_view> extensions,
                 std::function<void(const std::filesystem::path&)> take);
  /// Runs `then` if the scene gets saved.
  void save(bool ask, const std::function<void()>& then = {});
  void quit();
  bool question(const std::string& why);

  Session& session_;
  Files& files_;
  Hooks hooks_;
  std::vector<Command> commands_;
  std::optional<FileDialog> dialog_;
  bool helping_ = false;
  bool escape_ = false;
};

}  // namespace taut::viewer
