// One scalar field on a grid as a table with axis headers, and anything else as a row for each sample.
#include <fmt/compile.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "io/parallel.hpp"
#include "io/writers.hpp"

namespace taut::io {
namespace {

/// With the fewest digits that read back exactly.
void append(std::string& text, double number, Precision precision = Precision::f64) {
  std::array<char, 32> digits;
  if (std::isnan(number)) {
    text += "NaN";
  } else if (precision == Precision::f32) {
    text.append(digits.data(), fmt::format_to(digits.data(), FMT_COMPILE("{}"), static_cast<float>(number)));
  } else {
    text.append(digits.data(), fmt::format_to(digits.data(), FMT_COMPILE("{}"), number));
  }
}

/// Spelling numbers takes far longer than sampling them, so the threads share it.
template <class Spell>
void write_band(OutputFile& file, const Job& job, const Band& band, Spell spell) {
  constexpr std::size_t piece_size = 4096;
  std::vector<std::string> pieces((band.size() + piece_size - 1) / piece_size);
  parallel_for(pieces.size(), job.run().threads, [&](std::size_t piece) {
    for (std::size_t k = piece * piece_size; k < std::min(band.size(), (piece + 1) * piece_size); ++k) {
      spell(pieces[piece], k);
    }
  });
  for (const std::string& piece : pieces) {
    file.write(piece);
  }
}

/// The text of a band, coordinates included, is many times the size of its samples.
constexpr std::size_t text_expansion = 16;

void write_table_header(OutputFile& file, const Job& job) {
  constexpr std::size_t piece_size = 4096;
  file.write("y\\x");
  for (Band part; part.column < job.width(); part.column += piece_size) {
    part.columns = std::min(piece_size, job.width() - part.column);
    for (const double x : job.coordinates(part, Axis::x)) {
      file.print(",{}", x);
    }
  }
  file.write("\n");
}

void write_table(OutputFile& file, Job& job) {
  write_table_header(file, job);
  job.for_each_band({.fields = job.fields(), .expansion = text_expansion}, [&](const Band& band) {
    const std::vector<double> y = job.coordinates(band, Axis::y);
    write_band(file, job, band, [&](std::string& text, std::size_t k) {
      const std::size_t column = band.column + k % band.columns;
      if (column == 0) {
        append(text, y[k / band.columns]);
      }
      text += ',';
      append(text, band.fields[0](k), job.precision());
      if (column + 1 == job.width()) {
        text += '\n';
      }
    });
  });
}

void write_rows(OutputFile& file, Job& job) {
  const Surface& surface = job.surface();
  file.print("{}x{}", surface.count() > 1 ? "surface," : "", surface.is_curve() ? "" : ",y");
  for (const Field field : job.fields()) {
    for (std::size_t c = 0; c < surface.components(field); ++c) {
      file.print(",{}", column_name(surface, field, c));
    }
  }
  file.write("\n");

  job.for_each_band({.fields = job.fields(), .expansion = text_expansion}, [&](const Band& band) {
    const std::string start = surface.count() > 1 ? fmt::format("{},", band.surface) : "";
    const std::vector<double> x = job.coordinates(band, Axis::x);
    const std::vector<double> y = surface.is_curve() ? std::vector<double>() : job.coordinates(band, Axis::y);
    write_band(file, job, band, [&](std::string& text, std::size_t k) {
      text += start;
      append(text, x[k % band.columns]);
      if (!y.empty()) {
        text += ',';
        append(text, y[job.grid() != nullptr ? k / band.columns : k]);
      }
      for (const Samples& samples : band.fields) {
        for (std::size_t c = 0; c < samples.components; ++c) {
          text += ',';
          append(text, samples(k, c), job.precision());
        }
      }
      text += '\n';
    });
  });
}

}  // namespace

std::string column_name(const Surface& surface, Field field, std::size_t component) {
  return surface.components(field) == 1 ? std::string(name_of(field))
                                        : fmt::format("{}_{}", name_of(field), "xyz"[component]);
}

void write_csv(OutputFile& file, Job& job) {
  const Surface& surface = job.surface();
  // Text has no size that is known beforehand, but few numbers are spelled in less room than they are stored.
  file.require_room(job.bytes());
  const bool table = job.grid() != nullptr && !surface.is_curve() && surface.count() == 1 &&
                     job.fields().size() == 1 && surface.components(job.fields()[0]) == 1;
  (table ? write_table : write_rows)(file, job);
}

}  // namespace taut::io
