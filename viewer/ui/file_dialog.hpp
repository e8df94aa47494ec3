// Asks for a file's name, inside the window, so that no desktop's own toolkit is needed.
#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace taut::viewer {

class FileDialog {
 public:
  struct DialogRequest {
    std::string title;
    std::vector<std::string_view> extensions;  ///< Shown in the list. The first is the default.
    std::filesystem::path suggestion;          ///< A file to write, or the folder in which to look.
    bool writes = false;
    std::function<void(const std::filesystem::path&)> on_accept;
  };

  explicit FileDialog(DialogRequest request);

  /// Returns false once it has been answered or cancelled.
  bool draw(bool escape);

 private:
  struct ListedFile {
    bool is_file = false;
    std::string name;
  };

  void enter(const std::filesystem::path& folder);
  /// Returns whether an entry was double-clicked.
  bool list();
  /// Acts on the typed name, and returns whether the dialog is done.
  bool accept();

  DialogRequest request_;
  std::filesystem::path folder_;
  std::vector<ListedFile> entries_;
  std::string name_;
  std::string warning_;
  std::filesystem::path may_replace_;
  bool focus_name_ = true;
};

}  // namespace taut::viewer
