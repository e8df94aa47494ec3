#pragma once

#include <cstdint>
#include <filesystem>
#include <utility>
#include <vector>

namespace taut::viewer {

/// Notices when files change, by their times and sizes. That works on every file system, and also when an
/// editor replaces a file rather than writing to it.
class FileWatch {
 public:
  FileWatch() = default;
  explicit FileWatch(std::vector<std::filesystem::path> files);

  /// True once for each change, when it has held still since the last call: a writer may be halfway through.
  bool poll();

 private:
  using Stamps = std::vector<std::pair<std::filesystem::file_time_type, std::uintmax_t>>;

  /// Empty while any file is absent.
  [[nodiscard]] Stamps stamps() const;

  std::vector<std::filesystem::path> files_;
  Stamps known_;
  Stamps last_seen_;
};

}  // namespace taut::viewer
