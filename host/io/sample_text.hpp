// Samples as text, for the writers of tables and text grids.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>

#include "base/format_number.hpp"
#include "base/output_file.hpp"
#include "base/parallel.hpp"
#include "core/assert.hpp"
#include "engine/band_sampler.hpp"

namespace taut::io {

/// "gaussian" for a scalar field, and "normal_x" for a component.
inline std::string column_name(const Surface& surface, Field field, std::size_t component) {
  return surface.components(field) == 1 ? std::string(name_of(field))
                                        : fmt::format("{}_{}", name_of(field), "xyz"[component]);
}

/// The size of text is not known in advance, but it is seldom less than that of the same numbers in binary.
inline void require_room_for_text(const OutputFile& file, const engine::BandSampler& sampler) {
  file.require_room(sampler.bytes());
}

/// Writes a number and a separator, and returns their end.
inline char* put_number(char* to, double number, char separator, Precision precision = Precision::f64) {
  to = format_number(to, number, precision);
  *to = separator;
  return to + 1;
}

/// Formatting numbers takes far longer than sampling them, so it is done in parallel. `put(to, k, row,
/// column)` writes up to `cells` numbers for the band's sample k, and returns their end.
template <class Put>
void write_band_as_text(OutputFile& file, const engine::BandSampler& sampler, const engine::Band& band,
                        std::size_t cells, Put put) {
  constexpr std::size_t kCellsPerPiece = 16384;
  TAUT_ASSERT(cells > 0 && cells <= kCellsPerPiece);
  const std::size_t step = std::min(kCellsPerPiece / cells, band.size());
  const auto encode = [&](std::size_t piece, std::string& scratch) {
    scratch.resize(step * cells * (kLongestNumber + 1) + kNumberBufferSize);
    char* to = scratch.data();
    std::size_t row = piece * step / band.columns;
    std::size_t column = piece * step % band.columns;
    for (std::size_t k = piece * step, end = std::min(band.size(), k + step); k < end; ++k) {
      to = put(to, k, row, column);
      if (++column == band.columns) {
        column = 0;
        ++row;
      }
    }
    return std::string_view(scratch.data(), to);
  };
  encode_in_order((band.size() + step - 1) / step, sampler.run().threads, encode,
                  [&](std::string_view text) { file.write(text); });
}

}  // namespace taut::io
