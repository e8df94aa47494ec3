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

  /// Reports each change once, and only when the files are as they were at the last call, so that a file is
  /// not read while it is being written.
  bool poll();

 private:
  using FileStamps = std::vector<std::pair<std::filesystem::file_time_type, std::uintmax_t>>;

  /// Empty while any file is absent.
  [[nodiscard]] FileStamps stamps() const;

  std::vector<std::filesystem::path> files_;
  FileStamps known_;
  FileStamps last_seen_;
};

}  // namespace taut::viewer
