// What every SVG drawing has.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "base/geometry.hpp"
#include "base/output_file.hpp"

namespace taut::io {

constexpr double kSvgWidth = 800;
constexpr double kSvgHeight = 500;

/// The opening tag, a white page, and the style of its text.
void begin_svg(OutputFile& file);

/// `anchor` is start, middle or end. The text is escaped.
void draw_text(OutputFile& file, Vector at, std::string_view anchor, std::string_view text,
               std::string_view attributes = {});
void draw_rule(OutputFile& file, Vector from, Vector to);

/// About six round numbers from `low` to `high`.
std::vector<double> round_ticks(double low, double high);
std::string tick_text(double value);

}  // namespace taut::io
