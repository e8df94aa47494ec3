#include "io/input_file.hpp"

#include <fmt/format.h>
#include <sys/stat.h>

#include <cerrno>
#include <system_error>

#include "base/memory.hpp"
#include "taut/error.hpp"

namespace taut::io {

InputFile::InputFile(const std::filesystem::path& path)
    : name_(path.string()), file_(std::fopen(path.c_str(), "rbe")) {
  struct stat status {};
  if (!file_ || fstat(fileno(file_.get()), &status) != 0) {
    fail_system(errno);
  }
  if (S_ISREG(status.st_mode)) {
    size_ = static_cast<std::size_t>(status.st_size);
  }
}

std::size_t InputFile::read(void* into, std::size_t count) {
  const std::size_t got = std::fread(into, 1, count, file_.get());
  if (std::ferror(file_.get()) != 0) {
    fail_system(errno);
  }
  return got;
}

bool InputFile::append_to(std::string& text, std::size_t count) {
  const std::size_t before = text.size();
  make_room(text, count, name_ + ": reading it");
  text.resize(before + count);
  const std::size_t got = read(text.data() + before, count);
  text.resize(before + got);
  return got == count;
}

void InputFile::seek(std::size_t offset) {
  if (fseeko(file_.get(), static_cast<off_t>(offset), SEEK_SET) != 0) {
    fail_system(errno);
  }
}

void InputFile::fail(std::string_view cause) const { throw Error(fmt::format("{}: {}", name_, cause)); }

void InputFile::fail_system(int code) const {
  throw FileError(fmt::format("cannot read {}: {}", name_, std::generic_category().message(code)));
}

}  // namespace taut::io
