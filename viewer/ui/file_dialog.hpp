// Asks for a file's name, inside the window, so that no desktop's own toolkit is needed.
#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

namespace taut::viewer {

class FileDialog {
 public:
  struct Request {
    std::string title;
    std::vector<std::string_view> extensions;  ///< Those listed. The first is added to a name that has none.
    std::filesystem::path suggestion;          ///< A file to write, or the folder in which to look.
    bool writes = false;
    std::function<void(const std::filesystem::path&)> take;
  };

  explicit FileDialog(Request request);

  /// Returns false once it has been answered or cancelled.
  bool draw(bool escape);

 private:
  struct Entry {
    bool is_file = false;
    std::string name;
  };

  void enter(const std::filesystem::path& folder);
  /// Returns whether an entry was double-clicked.
  bool list();
  /// Returns whether that ends the dialog.
  bool accept();

  Request request_;
  std::filesystem::path folder_;
  std::vector<Entry> entries_;
  std::string name_;
  std::string warning_;
  std::filesystem::path may_replace_;
  bool focus_name_ = true;
};

}  // namespace taut::viewer
