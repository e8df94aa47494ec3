#pragma once

#include <algorithm>
#include <string>

#include "base/format_number.hpp"
#include "base/output_file.hpp"
#include "base/parallel.hpp"
#include "engine/band_sampler.hpp"

namespace taut::io {

/// Spelling numbers takes far longer than sampling them, so the threads share it. `put(to, k, row, column)`
/// writes up to `cells` cells for the band's sample k, and returns their end.
template <class Put>
void spell_band(OutputFile& file, const engine::BandSampler& sampler, const engine::Band& band,
                std::size_t cells, Put put) {
  constexpr std::size_t kCellsAPiece = 16384;
  const std::size_t step = std::min(kCellsAPiece / cells, band.size());
  const auto encode = [&](std::size_t piece, std::string& scratch) {
    scratch.resize(step * cells * (kLongestNumber + 1) + kSpellingRoom);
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
