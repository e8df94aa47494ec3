#include "ui/command_dispatcher.hpp"

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>

#include <utility>

#include "document/examples.hpp"
#include "ui/widgets.hpp"

namespace taut::viewer {
namespace {

constexpr int kCtrl = GLFW_MOD_CONTROL;
constexpr int kShift = GLFW_MOD_SHIFT;

bool help(bool escape) {
  for (const auto& [gesture, effect] : {std::pair{"Drag", "orbit"},
                                        {"Right or Shift drag", "pan"},
                                        {"Wheel", "zoom toward the pointer"},
                                        {"Click", "select a patch, an edge or a node"},
                                        {"Drag a point", "move it"},
                                        {"Ctrl+click a slider", "type its value"},
                                        {"Drop a file", "open it"}}) {
    text(gesture);
    ImGui::SameLine(170);
    text(effect, theme::kFaint);
  }
  return toggle("Close", true, 90) || escape;
}

}  // namespace

CommandDispatcher::CommandDispatcher(Session& session, FileController& files, AppCallbacks callbacks)
    : session_(session), files_(files), callbacks_(std::move(callbacks)) {
  add_file_commands();
  add_edit_and_view_commands();
}

void CommandDispatcher::add_file_commands() {
  const auto open = [this] {
    dialog_.emplace(
        FileDialog::DialogRequest{"Open", input_extensions(), files_.suggestion(""), false,
                                  [this](const auto& path) { files_.open(SceneSource::file(path)); }});
  };
  const auto export_samples = [this] {
    if (session_.model().is_curve()) {
      ask_for_path("Export the curve", {".svg", ".obj", ".csv", ".npy"}, callbacks_.export_samples);
    } else {
      ask_for_path("Export the mesh",
                   {".ply", ".obj", ".stl", ".glb", ".vtk", ".tif", ".asc", ".npy", ".csv"},
                   callbacks_.export_samples);
    }
  };
  commands_ = {
      {"File", "Open…", "Ctrl+O", {'O', kCtrl}, open},
      {"File", "Reload", "Ctrl+R", {'R', kCtrl}, [this] { files_.reload(); }},
      {"File", "Save scene", "Ctrl+S", {'S', kCtrl}, [this] { save(false); }},
      {"File", "Save scene as…", "Ctrl+Shift+S", {'S', kCtrl | kShift}, [this] { save(true); }},
      {"File", "Export mesh…", "Ctrl+E", {'E', kCtrl}, export_samples},
      {"File",
       "Save screenshot…",
       "Ctrl+P",
       {'P', kCtrl},
       [this] { ask_for_path("Save a screenshot", {".png"}, callbacks_.screenshot); }},
      {"File", "Quit", "Ctrl+Q", {'Q', kCtrl}, [this] { quit(); }},
  };
}

void CommandDispatcher::add_edit_and_view_commands() {
  const auto from = [this](Viewpoint viewpoint) {
    return [this, viewpoint] { session_.look_from(viewpoint); };
  };
  const auto can_redo = [this] { return session_.document().can_redo(); };
  const auto deselect = [this] {
    session_.select(std::nullopt);
    session_.dismiss();
  };
  commands_.insert(
      commands_.end(),
      {
          {"Edit",
           "Undo",
           "Ctrl+Z",
           {'Z', kCtrl},
           [this] { session_.undo(); },
           [this] { return session_.document().can_undo(); }},
          {"Edit", "Redo", "Ctrl+Shift+Z", {'Z', kCtrl | kShift}, [this] { session_.redo(); }, can_redo},
          {"", "Redo", "Ctrl+Y", {'Y', kCtrl}, [this] { session_.redo(); }, can_redo},
          {"Edit", "Select nothing", "Esc", {GLFW_KEY_ESCAPE}, deselect},
          {"Edit", "Play or stop the sweep", "Space", {GLFW_KEY_SPACE}, callbacks_.toggle_sweep},
          {"View", "Fit", "F", {'F'}, [this] { session_.fit(); }},
          {"View", "3-D", "1", {'1'}, from(Viewpoint::oblique)},
          {"View", "Top", "2", {'2'}, from(Viewpoint::top)},
          {"View", "Front", "3", {'3'}, from(Viewpoint::front)},
          {"View", "Side", "4", {'4'}, from(Viewpoint::side)},
          {"View",
           "Orthographic or perspective",
           "O",
           {'O'},
           [this] { session_.camera.orthographic ^= true; }},
          {"View", "Hide or show the panels", "H", {'H'}, callbacks_.toggle_panels},
          {"Help", "Using the pointer", "F1", {GLFW_KEY_F1}, [this] { showing_help_ = true; }},
      });
}

void CommandDispatcher::handle_input(const FrameInput& input) {
  const bool asking = dialog_ || showing_help_ || files_.prompt();
  escape_ = false;
  for (const FrameInput::KeyPress key : input.keys) {
    escape_ |= asking && key.code == GLFW_KEY_ESCAPE;
    if (asking || ImGui::IsAnyItemActive()) {
      continue;
    }
    for (const MenuCommand& command : commands_) {
      if (command.key.code == key.code && command.key.modifiers == (key.modifiers & (kCtrl | kShift)) &&
          command.enabled()) {
        command.run();
      }
    }
  }
  if (input.dropped || input.close) {
    dialog_.reset();
    showing_help_ = false;
    if (input.dropped) {
      files_.open(SceneSource::file(*input.dropped));
    } else {
      quit();
    }
  }
}

void CommandDispatcher::menu(const char* name) {
  if (!ImGui::BeginMenu(name)) {
    return;
  }
  for (const MenuCommand& command : commands_) {
    if (command.menu == name && ImGui::MenuItem(command.name, command.keys, false, command.enabled())) {
      command.run();
    }
  }
  ImGui::EndMenu();
}

void CommandDispatcher::menu_bar() {
  if (!ImGui::BeginMenuBar()) {
    return;
  }
  text("taut", theme::kAccent);
  ImGui::Dummy({4, 0});
  menu("File");
  menu("Edit");
  menu("View");
  if (ImGui::BeginMenu("Examples")) {
    for (const SceneSource& example : examples()) {
      if (ImGui::MenuItem(example.name.c_str())) {
        files_.open(example);
      }
    }
    ImGui::EndMenu();
  }
  menu("Help");
  ImGui::EndMenuBar();
}

void CommandDispatcher::ask_for_path(std::string title, std::vector<std::string_view> extensions,
                                     std::function<void(const std::filesystem::path&)> take) {
  std::filesystem::path suggestion = files_.suggestion(extensions.front());
  dialog_.emplace(FileDialog::DialogRequest{std::move(title), std::move(extensions), std::move(suggestion),
                                            true, std::move(take)});
}

void CommandDispatcher::save(bool ask, const std::function<void()>& then) {
  const auto after = [this, then](bool saved) {
    if (!saved) {
      // Close the prompt, which would cover the error message.
      files_.answer(false);
    } else if (then) {
      then();
    }
  };
  if (ask || !files_.can_save_in_place()) {
    ask_for_path("Save the scene", {".json"},
                 [this, after](const auto& path) { after(files_.save_as(path)); });
  } else {
    after(files_.save());
  }
}

void CommandDispatcher::quit() { files_.confirm_discard("Quitting would discard them.", callbacks_.quit); }

bool CommandDispatcher::prompt(const std::string& why) {
  paragraph(why, theme::kText, Font::body);
  ImGui::Dummy({0, 4});
  const bool saving = toggle("Save", true, 90);
  ImGui::SameLine();
  const bool discarding = ImGui::Button("Discard", {90, 0});
  ImGui::SameLine();
  const bool cancelling = ImGui::Button("Cancel", {90, 0}) || escape_;
  if (saving) {
    save(false, [this] { files_.answer(true); });
  } else if (discarding || cancelling) {
    files_.answer(discarding);
  }
  return saving || discarding || cancelling;
}

void CommandDispatcher::dialogs() {
  if (dialog_) {
    if (!dialog_->draw(escape_)) {
      dialog_.reset();
    }
  } else if (const std::optional<FileController::DiscardPrompt>& asked = files_.prompt()) {
    modal("You have unsaved edits", 420, [this, why = asked->text] { return prompt(why); });
  } else if (showing_help_) {
    showing_help_ = modal("Using the pointer", 440, [this] { return help(escape_); });
  }
}

}  // namespace taut::viewer
