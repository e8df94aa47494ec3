#include "render/svg.hpp"

#include <cmath>

#include "base/text.hpp"
#include "taut/error.hpp"

namespace taut::render {

void check_plot_path(const std::filesystem::path& path) {
  if (extension_of(path) != ".svg") {
    throw Error(fmt::format("{}: a plot is written as .svg", path.string()));
  }
}

void begin_svg(OutputFile& file, double height) {
  file.print(
      "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{0}\" height=\"{1}\" viewBox=\"0 0 {0} {1}\" "
      "font-family=\"sans-serif\" font-size=\"13\" fill=\"#57606a\">\n"
      "<rect width=\"{0}\" height=\"{1}\" fill=\"white\"/>\n",
      kSvgWidth, height);
}

void draw_text(OutputFile& file, Vec3 at, std::string_view anchor, std::string_view text,
               std::string_view attributes) {
  file.print(R"(<text x="{:.2f}" y="{:.2f}" text-anchor="{}" {}>)", at.x, at.y, anchor, attributes);
  for (const char& letter : text) {
    file.write(letter == '<'   ? "&lt;"
               : letter == '>' ? "&gt;"
               : letter == '&' ? "&amp;"
                               : std::string_view(&letter, 1));
  }
  file.write("</text>\n");
}

void draw_grid_line(OutputFile& file, Vec3 from, Vec3 to) {
  file.print(R"(<line x1="{:.2f}" y1="{:.2f}" x2="{:.2f}" y2="{:.2f}" stroke="#dfe3e8"/>)", from.x, from.y,
             to.x, to.y);
}

std::vector<double> round_ticks(double low, double high) {
  if (high - low <= 1e-9 * std::abs(high)) {
    return {low};
  }
  const double rough = (high - low) / 6;
  const double decade = std::pow(10, std::floor(std::log10(rough)));
  const double step = decade * (rough > 7 * decade     ? 10
                                : rough > 3 * decade   ? 5
                                : rough > 1.5 * decade ? 2
                                                       : 1);
  std::vector<double> ticks;
  for (auto k = std::llround(std::ceil(low / step - 1e-6)); static_cast<double>(k) <= high / step + 1e-6;
       ++k) {
    ticks.push_back(static_cast<double>(k) * step);
  }
  return ticks;
}

}  // namespace taut::render
