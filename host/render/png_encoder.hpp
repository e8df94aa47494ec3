#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "base/output_file.hpp"

namespace taut::render {

/// Writes RGB or RGBA rows of 8 bits a channel as they come. Pieces of a fixed size are deflated apart, so
/// the threads share the work and the file does not depend on how the rows were grouped.
class PngEncoder {
 public:
  /// `threads` is as in Run.
  PngEncoder(OutputFile& file, std::size_t width, std::size_t height, std::size_t channels,
             unsigned threads = 0);

  /// Whole rows. The last one ends the picture.
  void write_rows(std::span<const std::uint8_t> pixels);

 private:
  void filter(const std::uint8_t* row);
  /// Writes the whole pieces that are waiting, and after the last row the rest.
  void write_pieces();

  OutputFile& file_;
  unsigned threads_;
  std::size_t rows_left_;
  std::vector<std::uint8_t> above_;
  std::vector<std::uint8_t> filtered_;  // Not yet deflated.
  std::uint32_t adler_ = 1;             // The checksum of the bytes deflated so far.
};

}  // namespace taut::render
