#include "ui/commands.hpp"

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>

#include <utility>

#include "state/examples.hpp"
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
    text(effect, ink::kFaint);
  }
  return toggle("Close", true, 90) || escape;
}

}  // namespace

Commands::Commands(Session& session, Files& files, Hooks hooks)
    : session_(session), files_(files), hooks_(std::move(hooks)) {
  add_file_commands();
  add_edit_and_view_commands();
}

void Commands::add_file_commands() {
  const auto open = [this] {
    dialog_.emplace(FileDialog::Request{"Open", input_extensions(), files_.suggestion(""), false,
                                        [this](const auto& path) { files_.open(Source::file(path)); }});
  };
  const auto export_samples = [this] {
    session_.model().is_curve()
        ? ask_where("Export the curve", {".svg", ".obj", ".csv", ".npy"}, hooks_.export_samples)
        : ask_where("Export the mesh",
                    {".ply", ".obj", ".stl", ".glb", ".vtk", ".tif", ".asc", ".npy", ".csv"},
                    hooks_.export_samples);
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
       [this] { ask_where("Save a screenshot", {".png"}, hooks_.screenshot); }},
      {"File", "Quit", "Ctrl+Q", {'Q', kCtrl}, [this] { quit(); }},
  };
}

void Commands::add_edit_and_view_commands() {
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
          {"Edit", "Play or stop the sweep", "Space", {GLFW_KEY_SPACE}, hooks_.toggle_sweep},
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
          {"View", "Hide or show the panels", "H", {'H'}, hooks_.toggle_panels},
          {"Help", "Using the pointer", "F1", {GLFW_KEY_F1}, [this] { helping_ = true; }},
      });
}

void Commands::obey(const Requests& requests) {
  const bool asking = dialog_ || helping_ || files_.question();
  escape_ = false;
  for (const Requests::Key key : requests.keys) {
    escape_ |= asking && key.code == GLFW_KEY_ESCAPE;
    if (asking || ImGui::IsAnyItemActive()) {
      continue;
    }
    for (const Command& command : commands_) {
      if (command.key.code == key.code && command.key.modifiers == (key.modifiers & (kCtrl | kShift)) &&
          command.enabled()) {
        command.run();
      }
    }
  }
  if (requests.dropped || requests.close) {
    dialog_.reset();
    helping_ = false;
    requests.dropped ? files_.open(Source::file(*requests.dropped)) : quit();
  }
}

void Commands::menu(const char* name) {
  if (!ImGui::BeginMenu(name)) {
    return;
  }
  for (const Command& command : commands_) {
    if (command.menu == name && ImGui::MenuItem(command.name, command.keys, false, command.enabled())) {
      command.run();
    }
  }
  ImGui::EndMenu();
}

void Commands::menu_bar() {
  if (!ImGui::BeginMenuBar()) {
    return;
  }
  text("taut", ink::kAccent);
  ImGui::Dummy({4, 0});
  menu("File");
  menu("Edit");
  menu("View");
  if (ImGui::BeginMenu("Examples")) {
    for (const Source& example : examples()) {
      if (ImGui::MenuItem(example.name.c_str())) {
        files_.open(example);
      }
    }
    ImGui::EndMenu();
  }
  menu("Help");
  ImGui::EndMenuBar();
}

void Commands::ask_where(std::string title, std::vector<std::string_view> extensions,
                         std::function<void(const std::filesystem::path&)> take) {
  std::filesystem::path suggestion = files_.suggestion(extensions.front());
  dialog_.emplace(FileDialog::Request{std::move(title), std::move(extensions), std::move(suggestion), true,
                                      std::move(take)});
}

void Commands::save(bool ask, const std::function<void()>& then) {
  const auto after = [this, then](bool saved) {
    if (!saved) {
      // Out of the way of the notice that says why.
      files_.answer(false);
    } else if (then) {
      then();
    }
  };
  if (ask || !files_.can_save_in_place()) {
    ask_where("Save the scene", {".json"}, [this, after](const auto& path) { after(files_.save_as(path)); });
  } else {
    after(files_.save());
  }
}

void Commands::quit() { files_.guard("Quitting would discard them.", hooks_.quit); }

bool Commands::question(const std::string& why) {
  paragraph(why, ink::kText, Font::body);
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

void Commands::dialogs() {
  if (dialog_) {
    if (!dialog_->draw(escape_)) {
      dialog_.reset();
    }
  } else if (const std::optional<Files::Question>& asked = files_.question()) {
    modal("You have unsaved edits", 420, [this, why = asked->text] { return question(why); });
  } else if (helping_) {
    helping_ = modal("Using the pointer", 440, [this] { return help(escape_); });
  }
}

}  // namespace taut::viewer
