#include "ui/file_dialog.hpp"

#include <fmt/core.h>
#include <imgui.h>
#include <imgui_stdlib.h>

#include <algorithm>
#include <cstdlib>
#include <optional>
#include <system_error>
#include <tuple>
#include <utility>

#include "base/text.hpp"
#include "ui/widgets.hpp"

namespace taut::viewer {

namespace fs = std::filesystem;

FileDialog::FileDialog(DialogRequest request) : request_(std::move(request)) {
  enter(request_.suggestion.has_parent_path() ? request_.suggestion.parent_path() : ".");
  name_ = request_.writes ? request_.suggestion.filename().string() : "";
}

void FileDialog::enter(const fs::path& folder) {
  std::error_code error;
  folder_ = fs::weakly_canonical(fs::absolute(folder, error), error);
  entries_.clear();
  for (fs::directory_iterator at(folder_, error); !error && at != fs::directory_iterator();
       at.increment(error)) {
    const std::string name = at->path().filename().string();
    const std::string extension = extension_of(at->path());
    std::error_code ignored;
    const bool is_file = !at->is_directory(ignored);
    if (!name.starts_with('.') && (!is_file || std::ranges::count(request_.extensions, extension) > 0)) {
      entries_.push_back({is_file, name});
    }
  }
  std::ranges::sort(entries_, {}, [](const ListedFile& each) { return std::tie(each.is_file, each.name); });
  entries_.insert(entries_.begin(), {false, ".."});
  warning_ = error ? error.message() : "";
}

bool FileDialog::list() {
  bool chosen = false;
  std::optional<fs::path> next;
  if (ImGui::BeginChild("entries", {0, 280}, true)) {
    for (const ListedFile& each : entries_) {
      ImGui::PushID(&each);
      const float left = ImGui::GetCursorPosX();
      if (ImGui::Selectable("##entry", each.is_file && each.name == name_,
                            ImGuiSelectableFlags_AllowDoubleClick | ImGuiSelectableFlags_DontClosePopups)) {
        if (each.is_file) {
          name_ = each.name;
          chosen = ImGui::IsMouseDoubleClicked(ImGuiMouseButton_Left);
        } else if (ImGui::IsMouseDoubleClicked(ImGuiMouseButton_Left)) {
          next = folder_ / each.name;
        }
      }
      ImGui::SameLine(left);
      text(each.is_file ? each.name : each.name + "/", each.is_file ? theme::kText : theme::kAccent);
      ImGui::PopID();
    }
  }
  ImGui::EndChild();
  if (next) {
    enter(*next);
  }
  return chosen;
}

bool FileDialog::accept() {
  focus_name_ = true;
  const char* home = std::getenv("HOME");
  fs::path path =
      name_.starts_with("~/") && home != nullptr ? fs::path(home) / name_.substr(2) : folder_ / name_;
  std::error_code error;
  if (fs::is_directory(path, error)) {
    enter(path);
    name_.clear();
    return false;
  }
  if (request_.writes && !path.has_extension()) {
    path += request_.extensions.front();
  }
  if (request_.writes && fs::exists(path, error) && std::exchange(may_replace_, path) != path) {
    warning_ = fmt::format("{} exists. Save again to replace it.", path.filename().string());
    return false;
  }
  request_.on_accept(path);
  return true;
}

bool FileDialog::draw(bool escape) {
  return modal(request_.title, 600, [&] {
    paragraph(folder_.string());
    bool accepted = list();
    if (std::exchange(focus_name_, false)) {
      ImGui::SetKeyboardFocusHere();
    }
    ImGui::SetNextItemWidth(-1);
    accepted |=
        ImGui::InputTextWithHint("##name", "A name or a path", &name_,
                                 ImGuiInputTextFlags_EnterReturnsTrue | ImGuiInputTextFlags_AutoSelectAll);
    accepted |= toggle(request_.writes ? "Save" : "Open", true, 90);
    ImGui::SameLine();
    const bool cancelled = ImGui::Button("Cancel", {90, 0}) || escape;
    ImGui::SameLine();
    text(warning_, theme::kError);
    return cancelled || (accepted && accept());
  });
}

}  // namespace taut::viewer
