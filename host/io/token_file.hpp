#pragma once

#include <cstddef>
#include <string_view>

#include "io/text_file.hpp"

namespace taut::io {

/// A text file as tokens between blanks and line ends, without comments.
class TokenFile : public TextFile {
 public:
  using TextFile::TextFile;

  /// The next token, without consuming it. Empty at the end, and valid until another line is read.
  std::string_view peek();
  std::string_view take();

  /// Takes a finite number, or fails with a message that says `what` it should have been.
  double number(std::string_view what);
  /// The same for a whole number from 1 to `most`.
  std::size_t count(std::string_view what, std::size_t most);

  /// The fast path: takes a plain number if one is next on this line.
  bool take_plain(double& number);
  [[nodiscard]] bool at_line_end() const;

 private:
  std::string_view line_rest_;
};

}  // namespace taut::io
