#include "base/output_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <random>
#include <system_error>

#include "base/format_number.hpp"
#include "core/assert.hpp"
#include "taut/error.hpp"

namespace taut {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kBufferSize = std::size_t{1} << 16U;
constexpr mode_t kNewFileMode = 0666;

std::atomic<bool> outputs_abandoned = false;

/// Follows symbolic links, so that the file they lead to is replaced and the links stay.
fs::path resolve_links(fs::path path) {
  constexpr int kMostLinks = 40;
  std::error_code error;
  for (int k = 0; k < kMostLinks && fs::is_symlink(path, error); ++k) {
    path = path.parent_path() / fs::read_symlink(path, error);
  }
  return path;
}

fs::path folder_of(const fs::path& path) { return path.has_parent_path() ? path.parent_path() : "."; }

fs::path temporary_beside(const fs::path& path) {
  std::random_device random;
  return folder_of(path) / fmt::format(".taut-{:08x}{:08x}", random(), random());
}

std::string path_of(int descriptor) { return fmt::format("/proc/self/fd/{}", descriptor); }

/// -1 if the system cannot make such a file, or could not give it a name later.
int open_nameless([[maybe_unused]] const fs::path& folder) {
#ifdef O_TMPFILE
  if (access("/proc/self/fd", X_OK) == 0) {
    return open(folder.c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, kNewFileMode);
  }
#endif
  return -1;
}

}  // namespace

OutputFile::OutputFile(const fs::path& path) : name_(path.string()) {
  struct stat old {};
  const bool exists = stat(path.c_str(), &old) == 0;
  if (exists ? access(path.c_str(), W_OK) != 0 : errno != ENOENT) {
    fail(errno);
  }
  if (exists && !S_ISREG(old.st_mode)) {
    descriptor_ = open(path.c_str(), O_WRONLY | O_CLOEXEC);
  } else {
    target_ = resolve_links(path);
    descriptor_ = open_nameless(folder_of(target_));
    if (descriptor_ < 0) {
      temporary_ = temporary_beside(target_);
      descriptor_ = open(temporary_.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, kNewFileMode);
    }
  }
  if (descriptor_ < 0) {
    fail(errno);
  }
  if (exists && !target_.empty()) {
    // Some file systems have no permissions, which is no reason to fail.
    fchmod(descriptor_, old.st_mode & (S_IRWXU | S_IRWXG | S_IRWXO));
  }
}

OutputFile::OutputFile(std::FILE* stream) : name_("the output"), stream_(stream) {}

OutputFile::~OutputFile() {
  if (descriptor_ >= 0) {
    close(descriptor_);
  }
  if (!temporary_.empty()) {
    unlink(temporary_.c_str());
  }
}

void OutputFile::require_room(double bytes) const {
  struct statvfs disk {};
  // A file system that cannot tell its size reports no blocks.
  if (target_.empty() || fstatvfs(descriptor_, &disk) != 0 || disk.f_blocks == 0) {
    return;
  }
  const double room = static_cast<double>(disk.f_bavail) * static_cast<double>(disk.f_frsize);
  if (bytes > room) {
    throw FileError(
        fmt::format("cannot write {}: it would take {}, and the disk has {} free; take fewer samples", name_,
                    format_bytes(bytes), format_bytes(room)));
  }
}

void OutputFile::reserve(double bytes) {
  require_room(bytes);
#ifdef FALLOC_FL_KEEP_SIZE
  // With its blocks allocated, ext4 does not flush the file when it replaces another. A file system without
  // fallocate is only slower.
  if (!target_.empty() &&
      fallocate(descriptor_, FALLOC_FL_KEEP_SIZE, 0,
                static_cast<off_t>(size()) + static_cast<off_t>(bytes)) != 0 &&
      (errno == ENOSPC || errno == EDQUOT)) {
    fail(errno);
  }
#endif
}

void OutputFile::write(std::string_view bytes) {
  if (pending_.size() + bytes.size() > kBufferSize) {
    flush();
  }
  if (bytes.size() > kBufferSize) {
    write_through(bytes);
  } else {
    pending_ += bytes;
  }
}

void OutputFile::flush() {
  write_through(pending_);
  pending_.clear();
}

void OutputFile::write_through(std::string_view bytes) {
  if (outputs_abandoned) {
    fail(ECANCELED);
  }
  flushed_ += bytes.size();
  if (stream_ != nullptr) {
    if (std::fwrite(bytes.data(), 1, bytes.size(), stream_) != bytes.size() || std::fflush(stream_) != 0) {
      fail(errno);
    }
    return;
  }
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) {
      fail(errno);
    }
    bytes.remove_prefix(written < 0 ? 0 : written);
  }
}

void OutputFile::overwrite(std::size_t offset, std::string_view bytes) {
  TAUT_ASSERT(offset + bytes.size() <= size());
  flush();
  if (pwrite(descriptor_, bytes.data(), bytes.size(), static_cast<off_t>(offset)) != std::ssize(bytes)) {
    fail(errno);
  }
}

void OutputFile::commit() {
  flush();
  if (target_.empty()) {
    return;
  }
  if (temporary_.empty()) {
    // linkat cannot replace a file, so link to a temporary name and rename that.
    const fs::path name = temporary_beside(target_);
    if (linkat(AT_FDCWD, path_of(descriptor_).c_str(), AT_FDCWD, name.c_str(), AT_SYMLINK_FOLLOW) != 0) {
      fail(errno);
    }
    temporary_ = name;
  }
  // Network file systems report a full disk only on closing.
  if (close(std::exchange(descriptor_, -1)) != 0 || std::rename(temporary_.c_str(), target_.c_str()) != 0) {
    fail(errno);
  }
  temporary_.clear();
}

void OutputFile::abandon_all() noexcept { outputs_abandoned = true; }

void OutputFile::fail(int code) const {
  const std::string cause =
      code == ENOENT ? "there is no such folder" : std::generic_category().message(code);
  throw FileError(fmt::format("cannot write {}: {}", name_, cause));
}

}  // namespace taut
