#include "io/text_file.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <cstdint>
#include <utility>

#include "base/memory.hpp"
#include "taut/error.hpp"

namespace taut::io {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t kBlockSize = std::size_t{1} << 18U;

/// iconv's name for the text's encoding, or null if it has one byte to an ASCII character.
const char* wide_encoding(std::string_view start) {
  if (start.starts_with("\xFF\xFE\0\0"sv)) {
    return "UTF-32LE";
  }
  if (start.starts_with("\0\0\xFE\xFF"sv)) {
    return "UTF-32BE";
  }
  // With no byte-order mark, the zero bytes of the first two characters show the order.
  const auto zero_at = [start](std::size_t k) {
    return start.size() >= 4 && start[k] == 0 && start[k + 2] == 0 && start[1 - k] != 0;
  };
  if (start.starts_with("\xFF\xFE") || zero_at(1)) {
    return "UTF-16LE";
  }
  return start.starts_with("\xFE\xFF") || zero_at(0) ? "UTF-16BE" : nullptr;
}

std::string to_utf8(std::string wide, const char* encoding, const InputFile& file) {
  std::string text;
  make_room(text, wide.size() / 2 * 3, file.name() + ": decoding it");
  text.resize(wide.size() / 2 * 3);
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    file.fail(fmt::format("this system cannot decode {}; save the file as UTF-8", encoding));
  }
  char* in = wide.data();
  char* out = text.data();
  std::size_t in_left = wide.size();
  std::size_t out_left = text.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  if (in_left > 0) {
    file.fail(fmt::format("it starts as {} text, but is not at byte {}", encoding, wide.size() - in_left));
  }
  text.resize(text.size() - out_left);
  return text;
}

/// Two searches for one byte are much faster than one search for either. The window stops the search for LF
/// from scanning all of a file whose lines end in CR.
std::size_t find_line_end(std::string_view text, std::size_t from) {
  constexpr std::size_t kWindow = 512;
  for (; from < text.size(); from += kWindow) {
    const std::string_view part = text.substr(from, kWindow);
    const std::size_t feed = part.find('\n');
    const std::size_t end = std::min(feed, part.substr(0, feed).find('\r'));
    if (end != std::string_view::npos) {
      return from + end;
    }
  }
  return text.size();
}

}  // namespace

TextFile::TextFile(const std::filesystem::path& path) : file_(path) {
  read_block();
  const char* encoding = wide_encoding(buffer_);
  if (encoding == nullptr && buffer_.find('\0') != std::string::npos) {
    fail("it is not a text file");
  }
  if (encoding != nullptr) {
    make_room(buffer_, size(), name() + ": reading it");
  }
  // A pipe cannot be read twice.
  while (more_ && (encoding != nullptr || !file_.size())) {
    read_block();
  }
  if (encoding != nullptr) {
    buffer_ = to_utf8(std::move(buffer_), encoding, file_);
  }
  whole_ = !more_;
  start();
}

void TextFile::read_block() { more_ = file_.append_to(buffer_, kBlockSize); }

void TextFile::start() {
  constexpr std::string_view kMark = "\uFEFF";
  next_ = buffer_.starts_with(kMark) ? kMark.size() : 0;
  line_ = 0;
}

void TextFile::rewind() {
  if (!whole_) {
    file_.rewind();
    buffer_.clear();
    read_block();
  }
  start();
}

std::optional<std::string_view> TextFile::next_line() {
  std::size_t end = find_line_end(buffer_, next_);
  // One byte past the end must be in sight, for it may be the LF of a CR LF.
  while (more_ && end + 1 >= buffer_.size()) {
    buffer_.erase(0, next_);
    end -= std::exchange(next_, 0);
    read_block();
    end = find_line_end(buffer_, end);
  }
  if (next_ >= buffer_.size()) {
    return std::nullopt;
  }
  const std::string_view text = buffer_;
  const std::string_view line = text.substr(next_, end - next_);
  next_ = std::min(text.size(), end + (text.substr(end).starts_with("\r\n") ? 2 : 1));
  ++line_;
  return line;
}

std::string TextFile::rest() {
  std::string text;
  make_room(text, size() + kBlockSize, name() + ": reading it");
  text.assign(buffer_, std::exchange(next_, buffer_.size()));
  while (more_) {
    more_ = file_.append_to(text, kBlockSize);
  }
  return text;
}

void TextFile::fail_at(std::size_t line, std::string_view cause) const {
  throw Error(fmt::format("{}, line {}: {}", name(), line, cause));
}

}  // namespace taut::io
