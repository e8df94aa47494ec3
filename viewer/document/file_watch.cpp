#include "document/file_watch.hpp"

#include <system_error>

namespace taut::viewer {

FileWatch::FileWatch(std::vector<std::filesystem::path> files)
    : files_(std::move(files)), known_(stamps()), last_seen_(known_) {}

FileWatch::FileStamps FileWatch::stamps() const {
  FileStamps all;
  for (const std::filesystem::path& file : files_) {
    std::error_code error;
    const auto time = std::filesystem::last_write_time(file, error);
    if (error) {
      return {};
    }
    all.emplace_back(time, std::filesystem::file_size(file, error));
  }
  return all;
}

bool FileWatch::poll() {
  const FileStamps now = stamps();
  const bool settled = now == std::exchange(last_seen_, now) && !now.empty();
  return settled && now != std::exchange(known_, now);
}

}  // namespace taut::viewer
