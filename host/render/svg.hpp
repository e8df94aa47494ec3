// What every SVG drawing has.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "base/geometry.hpp"
#include "base/output_file.hpp"

namespace taut::render {

constexpr double kSvgWidth = 800;
constexpr double kSvgHeight = 500;

/// Throws unless the name ends in .svg.
void check_plot_path(const std::filesystem::path& path);

/// The opening tag, a white page, and the style of its text.
void begin_svg(OutputFile& file, double height = kSvgHeight);

/// `anchor` is start, middle or end. The text is escaped.
void draw_text(OutputFile& file, Vec3 at, std::string_view anchor, std::string_view text,
               std::string_view attributes = {});
void draw_grid_line(OutputFile& file, Vec3 from, Vec3 to);

/// About six round numbers from `low` to `high`.
std::vector<double> round_ticks(double low, double high);

}  // namespace taut::render
