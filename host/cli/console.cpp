#include "cli/console.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <system_error>
#include <utility>

#include "taut/error.hpp"

namespace taut::cli {
namespace {

/// The percentage on the terminal's last line, or -1.
int shown_percent = -1;

/// Escapes control characters, so that text quoted from a file cannot send escape sequences to the terminal.
std::string without_controls(std::string_view message) {
  std::string safe;
  for (const unsigned char letter : message) {
    const bool control = letter < ' ' && letter != '\n';
    safe += control ? fmt::format("\\x{:02x}", letter) : std::string(1, static_cast<char>(letter));
  }
  return safe;
}

}  // namespace

void tell(std::string_view message) {
  clear_progress();
  std::fputs(fmt::format("taut: {}\n", without_controls(message)).c_str(), stderr);
}

void show_progress(double share) {
  constexpr int kBarWidth = 40;
  const int percent = static_cast<int>(100 * share);
  if (percent != shown_percent && isatty(STDERR_FILENO) != 0) {
    const std::string bar(percent * kBarWidth / 100, '#');
    std::fputs(fmt::format("\r[{:<{}}] {:3}%", bar, kBarWidth, percent).c_str(), stderr);
    shown_percent = percent;
  }
}

void clear_progress() {
  if (std::exchange(shown_percent, -1) >= 0) {
    std::fputs("\r\x1B[K", stderr);
  }
}

void flush_output() {
  if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) {
    throw FileError(fmt::format("cannot write the output: {}", std::generic_category().message(errno)));
  }
}

}  // namespace taut::cli
