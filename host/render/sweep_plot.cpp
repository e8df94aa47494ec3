// One measure of a sweep as a drawing: a line over one key, or a heat map over two.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/format_number.hpp"
#include "base/geometry.hpp"
#include "base/output_file.hpp"
#include "render/axis_scale.hpp"
#include "render/colours.hpp"
#include "render/svg.hpp"
#include "taut/sweep.hpp"

namespace taut {
namespace render {
namespace {

constexpr Vec3 kFrameStart{100, kSvgHeight - 70};  // Bottom left.
constexpr Vec3 kFrameEnd{kSvgWidth - 130, 50};

/// Logarithmic if the values are a geometric sequence. With `cells`, it leaves half a cell of a heat map at
/// each end.
AxisScale scale_for(const std::vector<double>& values, Interval page, bool cells) {
  const auto [low, high] = std::ranges::minmax(values);
  const double room = cells ? (page.to - page.from) / 2 / static_cast<double>(values.size()) : 0;
  const bool factors =
      values.size() > 2 && low > 0 && std::abs(values[0] * values[2] / (values[1] * values[1]) - 1) < 1e-9;
  return {{low, high}, {page.from + room, page.to - room}, factors};
}

class SweepPlot {
 public:
  SweepPlot(OutputFile& file, const Sweep& sweep, Measure measure)
      : file_(file), sweep_(sweep), measure_(measure) {
    for (const Setting& setting : sweep.settings) {
      if (std::isfinite(setting[measure])) {
        range_ = {std::min(range_.from, setting[measure]), std::max(range_.to, setting[measure])};
      }
    }
    if (range_.from > range_.to) {
      throw Error(
          fmt::format("no setting has a value for {}, so there is nothing to plot", name_of(measure)));
    }
    begin_svg(file);
  }

  void line(std::size_t key) {
    const AxisScale x = scale_for(sweep_.variations[key].values, {kFrameStart.x, kFrameEnd.x + 80}, false);
    const AxisScale y{range_, {kFrameStart.y - 10, kFrameEnd.y + 10}};
    axes(x, sweep_.variations[key].key, y, name_of(measure_), true);
    const auto place = [&](const Setting& setting) {
      return Vec3{x(setting.values[key]), y(setting[measure_])};
    };
    file_.write(R"(<path fill="none" stroke="#1864ab" stroke-width="2" stroke-linejoin="round" d=")");
    for (bool joined = false; const Setting& setting : sweep_.settings) {
      if (const bool before = std::exchange(joined, std::isfinite(setting[measure_])); joined) {
        file_.print("\n{}{:.2f},{:.2f}", before ? 'L' : 'M', place(setting).x, place(setting).y);
      }
    }
    file_.write("\"/>\n");
    for (const Setting& setting : sweep_.settings) {
      if (sweep_.settings.size() <= 100 && std::isfinite(setting[measure_])) {
        file_.print("<circle cx=\"{:.2f}\" cy=\"{:.2f}\" r=\"3\" fill=\"#1864ab\"/>\n", place(setting).x,
                    place(setting).y);
      }
    }
    finish(place);
  }

  /// The key that runs fastest goes along x.
  void heat_map(std::size_t slow, std::size_t fast) {
    const Variation& across = sweep_.variations[fast];
    const Variation& up = sweep_.variations[slow];
    const AxisScale x = scale_for(across.values, {kFrameStart.x, kFrameEnd.x}, true);
    const AxisScale y = scale_for(up.values, {kFrameStart.y, kFrameEnd.y}, true);
    const Vec3 half{x.page.from - kFrameStart.x, kFrameStart.y - y.page.from};
    const auto place = [&](const Setting& setting) {
      return Vec3{x(setting.values[fast]), y(setting.values[slow])};
    };
    const ColourMap colours = ColourMap::for_field(range_);
    for (const Setting& setting : sweep_.settings) {
      box(place(setting), half,
          std::isfinite(setting[measure_]) ? colours(setting[measure_]) : Colour{223, 227, 232});
    }
    axes(x, across.key, y, up.key, false);

    constexpr int kSteps = 64;
    const AxisScale bar{range_, {kFrameStart.y, kFrameEnd.y}};
    for (int k = 0; k < kSteps; ++k) {
      const double share = (k + 0.5) / kSteps;
      box({kFrameEnd.x + 28, std::lerp(kFrameStart.y, kFrameEnd.y, share)},
          {8, (kFrameStart.y - kFrameEnd.y) / kSteps / 2}, colours(std::lerp(range_.from, range_.to, share)));
    }
    for (const double tick : bar.ticks()) {
      draw_text(file_, {kFrameEnd.x + 44, bar(tick) + 4}, "start", format_tick(tick));
    }
    draw_text(file_, {kFrameEnd.x + 20, kFrameEnd.y - 12}, "start", name_of(measure_));
    finish(place);
  }

 private:
  void box(Vec3 centre, Vec3 half, Colour colour) {
    std::uint8_t rgb[3];
    store(colour, rgb);
    file_.print(
        R"(<rect x="{:.2f}" y="{:.2f}" width="{:.2f}" height="{:.2f}" fill="#{:02x}{:02x}{:02x}" shape-rendering="crispEdges"/>{})",
        centre.x - half.x, centre.y - half.y, 2 * half.x + 0.01, 2 * half.y + 0.01, rgb[0], rgb[1], rgb[2],
        '\n');
  }

  void axes(const AxisScale& x, std::string_view x_name, const AxisScale& y, std::string_view y_name,
            bool ruled) {
    for (const double tick : x.ticks()) {
      draw_grid_line(file_, {x(tick), kFrameStart.y + 5}, {x(tick), ruled ? kFrameEnd.y : kFrameStart.y});
      draw_text(file_, {x(tick), kFrameStart.y + 22}, "middle", format_tick(tick));
    }
    for (const double tick : y.ticks()) {
      draw_grid_line(file_, {kFrameStart.x - 5, y(tick)}, {ruled ? x.page.to : kFrameStart.x, y(tick)});
      draw_text(file_, {kFrameStart.x - 10, y(tick) + 4}, "end", format_tick(tick));
    }
    draw_text(file_, {std::midpoint(x.page.from, x.page.to), kFrameStart.y + 50}, "middle", x_name);
    draw_text(file_, {-std::midpoint(y.page.from, y.page.to), 20}, "middle", y_name,
              R"svg(transform="rotate(-90)")svg");
  }

  /// Circles the setting of least error, and closes the drawing.
  template <class Place>
  void finish(Place place) {
    if (sweep_.best && std::isfinite(sweep_.settings[*sweep_.best][measure_])) {
      const Vec3 at = place(sweep_.settings[*sweep_.best]);
      file_.print(
          "<circle cx=\"{:.2f}\" cy=\"{:.2f}\" r=\"7\" fill=\"none\" stroke=\"#f76707\" "
          "stroke-width=\"2.5\"/>\n",
          at.x, at.y);
      draw_text(file_, {kFrameStart.x, kFrameEnd.y - 12}, "start",
                "Least rms_error at " + sweep_.describe(*sweep_.best));
    }
    file_.write("</svg>\n");
  }

  OutputFile& file_;
  const Sweep& sweep_;
  Measure measure_;
  Interval range_{INFINITY, -INFINITY};
};

}  // namespace
}  // namespace render

void plot_sweep(const std::filesystem::path& path, const Sweep& sweep, Measure measure) {
  const std::vector<std::size_t> keys = plotted_keys(path, sweep.variations);
  OutputFile file(path);
  render::SweepPlot plot(file, sweep, measure);
  if (keys.size() == 1) {
    plot.line(keys[0]);
  } else {
    plot.heat_map(keys[0], keys[1]);
  }
  file.commit();
}

std::vector<std::size_t> plotted_keys(const std::filesystem::path& path,
                                      const std::vector<Variation>& variations) {
  render::check_plot_path(path);
  std::vector<std::size_t> keys;
  for (std::size_t k = 0; k < variations.size(); ++k) {
    if (variations[k].values.size() > 1) {
      keys.push_back(k);
    }
  }
  if (keys.empty() || keys.size() > 2) {
    throw Error(
        fmt::format("a plot needs one or two keys that take several values, and there are {}", keys.size()));
  }
  return keys;
}

}  // namespace taut
