#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/output_file.hpp"
#include "taut/sweep.hpp"

namespace taut {
namespace {

/// In quotes, and never as something that a spreadsheet would run.
std::string text_cell(std::string_view text) {
  std::string cell = text.find_first_of("=+-@\t\r") == 0 ? "\"'" : "\"";
  for (const char letter : text) {
    cell.append(letter == '"' ? 2 : 1, letter);
  }
  return cell + '"';
}

void write_sweep_table(OutputFile& file, const Sweep& sweep) {
  const bool refusals =
      std::ranges::any_of(sweep.settings, [](const Setting& setting) { return !setting.refusal.empty(); });
  std::string line;
  const auto end_line = [&] {
    line.back() = '\n';
    file.write(std::exchange(line, {}));
  };
  for (const Variation& variation : sweep.variations) {
    line += variation.key + ',';
  }
  for (const Measure measure : sweep.measures) {
    line += fmt::format("{},", name_of(measure));
  }
  line += refusals ? "refused," : "";
  end_line();
  for (const Setting& setting : sweep.settings) {
    for (const double value : setting.values) {
      line += fmt::format("{},", value);
    }
    for (const Measure measure : sweep.measures) {
      line += std::isnan(setting[measure]) ? "nan," : fmt::format("{},", setting[measure] + 0.0);
    }
    line += !refusals ? "" : setting.refusal.empty() ? "," : text_cell(setting.refusal) + ',';
    end_line();
  }
  file.commit();
}

}  // namespace

void write_sweep(const std::filesystem::path& path, const Sweep& sweep) {
  OutputFile file(path);
  write_sweep_table(file, sweep);
}

void write_sweep(std::FILE* stream, const Sweep& sweep) {
  OutputFile file(stream);
  write_sweep_table(file, sweep);
}

}  // namespace taut
