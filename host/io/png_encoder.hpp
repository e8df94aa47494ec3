#pragma once

#include <cstddef>
#include <cstdint>
#include <exception>
#include <span>

#include "io/output_file.hpp"

struct png_struct_def;
struct png_info_def;

namespace taut::io {

/// Writes RGB or RGBA rows of 8 bits a channel through libpng, as they come.
class PngEncoder {
 public:
  PngEncoder(OutputFile& file, std::size_t width, std::size_t height, std::size_t channels);

  /// Whole rows. The last one ends the picture.
  void write_rows(std::span<const std::uint8_t> pixels);

 private:
  /// Turns libpng's long jump into an exception.
  template <class Call>
  void guarded(Call call);

  struct Handles {
    png_struct_def* png = nullptr;
    png_info_def* info = nullptr;

    Handles() = default;
    Handles(const Handles&) = delete;
    Handles& operator=(const Handles&) = delete;
    ~Handles();
  };

  OutputFile& file_;
  std::size_t row_bytes_;
  std::size_t rows_left_;
  std::exception_ptr failure_;  // It must not unwind through libpng's C.
  Handles handles_;
};

}  // namespace taut::io
