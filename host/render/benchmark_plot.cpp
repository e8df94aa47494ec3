// A benchmark's rates as a drawing: a row for each case, or lines over threads and sizes.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/format_number.hpp"
#include "base/output_file.hpp"
#include "base/precision_name.hpp"
#include "base/words.hpp"
#include "render/axis_scale.hpp"
#include "render/svg.hpp"
#include "taut/diagnostics.hpp"

namespace taut {
namespace render {
namespace {

using BenchResults = std::span<const BenchmarkResult>;

constexpr double kLineHeight = 22;
constexpr double kMillion = 1e6;
constexpr std::string_view kRateTitle = "Million samples a second";
constexpr std::string_view kSeriesColours[] = {"#1864ab", "#e8590c", "#2b8a3e", "#862e9c",
                                               "#c92a2a", "#0b7285", "#e0a800", "#495057"};

void add_once(std::vector<std::string>& lines, std::string line) {
  if (std::ranges::count(lines, line) == 0) {
    lines.push_back(std::move(line));
  }
}

/// A line for the input, and one for each device.
std::vector<std::string> conditions_of(BenchResults results) {
  std::vector<std::string> lines;
  for (const BenchmarkResult& result : results) {
    if (!result.input.empty()) {
      add_once(lines, quote(result.input));
    }
    if (result.version.empty()) {
      continue;
    }
    unsigned threads = 0;
    std::string_view precision = name_of(result.precision);
    for (const BenchmarkResult& other : results) {
      threads = std::max(threads, other.threads);
      precision = other.precision == result.precision ? precision : "f32 and f64";
    }
    const std::string cpu = result.device == Device::cpu() ? ", " + counted(threads, "thread") : "";
    add_once(lines, fmt::format("taut {} on {}: {}, {}{}, {}", result.version, result.device.name(),
                                result.model, result.architecture, cpu, precision));
  }
  return lines;
}

/// The rate of a fill that wrote as many bytes, in samples a second; 0 if that is not known.
double fill_rate(const BenchmarkResult& result) {
  return result.share_of_fill > 0 ? result.samples_per_second / result.share_of_fill : 0;
}

/// A logarithmic scale with a margin around the numbers, of which those that are 0 do not count.
AxisScale scale_around(std::vector<double> numbers, Interval page) {
  std::erase_if(numbers, [](double number) { return !(number > 0 && std::isfinite(number)); });
  const auto [low, high] = std::ranges::minmax(numbers.empty() ? std::vector{1.0} : numbers);
  return {{low / 1.25, high * 1.25}, page, true};
}

/// "threads" for a case named NAME/threads/N, and "shrink" for NAME/shrink/K. Then NAME.
std::pair<std::string_view, std::string> scaling_of(const BenchmarkResult& result) {
  for (const std::string_view varied : {"threads", "shrink"}) {
    if (const std::size_t at = result.name.rfind(fmt::format("/{}/", varied)); at != std::string::npos) {
      return {varied, result.name.substr(0, at)};
    }
  }
  return {"", result.name};
}

class BenchmarkPlot {
 public:
  BenchmarkPlot(OutputFile& file, BenchResults results)
      : file_(file),
        results_(results),
        conditions_(conditions_of(results)),
        top_(kLineHeight * static_cast<double>(conditions_.size() + 2)),
        compared_(std::ranges::any_of(results,
                                      [](const auto& one) { return one.earlier_samples_per_second > 0; })) {}

  void rows() {
    const double bottom = top_ + kLineHeight * static_cast<double>(results_.size() + 1);
    begin(bottom + 4 * kLineHeight);
    std::vector<double> rates;
    for (const BenchmarkResult& result : results_) {
      for (const double rate :
           {result.samples_per_second, result.earlier_samples_per_second, fill_rate(result)}) {
        rates.push_back(rate / kMillion);
      }
    }
    const AxisScale x = scale_around(rates, {230, kSvgWidth - (compared_ ? 210 : 140)});
    for (const double tick : x.ticks()) {
      draw_grid_line(file_, {x(tick), top_ + 8}, {x(tick), bottom - 8});
      draw_text(file_, {x(tick), bottom + 8}, "middle", format_tick(tick), R"(font-size="11")");
    }
    draw_text(file_, {std::midpoint(x.page.from, x.page.to), bottom + 30}, "middle", kRateTitle);
    const auto figures = [&](double y, std::initializer_list<std::string> cells) {
      for (double right = x.page.to; const std::string& cell : cells) {
        draw_text(file_, {right += 64, y + 4}, "end", cell);
      }
    };
    figures(top_, {"M/s", "Of fill", compared_ ? "Change" : ""});
    for (double y = top_; const BenchmarkResult& result : results_) {
      y += kLineHeight;
      const double now = result.samples_per_second;
      const double earlier = result.earlier_samples_per_second;
      draw_text(file_, {x.page.from - 10, y + 4}, "end", labelled(result.name, result.device));
      draw_grid_line(file_, {x.page.from, y}, {x.page.to, y});
      if (fill_rate(result) > 0) {
        fill_mark({x(fill_rate(result) / kMillion), y});
      }
      if (earlier > 0) {
        dot({x(earlier / kMillion), y}, kSeriesColours[0], false);
      }
      dot({x(now / kMillion), y}, kSeriesColours[0], true);
      figures(y, {fmt::format("{:.1f}", now / kMillion), fmt::format("{:.0f}%", 100 * result.share_of_fill),
                  earlier > 0 ? fmt::format("{:.2f}×", now / earlier) : ""});
    }
    const double y = bottom + 3 * kLineHeight;
    dot({x.page.from, y}, kSeriesColours[0], true);
    draw_text(file_, {x.page.from + 12, y + 4}, "start", "This run");
    fill_mark({x.page.from + 100, y});
    draw_text(file_, {x.page.from + 110, y + 4}, "start", "A plain fill of the output");
    end({x.page.from + 300, y});
  }

  void lines() {
    std::vector<std::string> series;
    std::vector<double> rates;
    for (const BenchmarkResult& result : results_) {
      add_once(series, series_of(result));
      rates.push_back(result.samples_per_second / kMillion);
      rates.push_back(result.earlier_samples_per_second / kMillion);
    }
    const double bottom = top_ + 320;
    const auto legend = [&](std::size_t k) {
      const std::size_t row = k / 3;
      return Vec3{90 + 235 * static_cast<double>(k % 3), bottom + kLineHeight * static_cast<double>(row + 3)};
    };
    begin(legend(series.size()).y + kLineHeight);
    const AxisScale y = scale_around(rates, {bottom, top_});
    for (const double tick : y.ticks()) {
      draw_text(file_, {80, y(tick) + 4}, "end", format_tick(tick));
    }
    draw_text(file_, {-std::midpoint(top_, bottom), 20}, "middle", kRateTitle,
              R"svg(transform="rotate(-90)")svg");
    panel("threads", {90, 390}, y, series);
    panel("shrink", {430, kSvgWidth - 30}, y, series);
    for (std::size_t k = 0; k < series.size(); ++k) {
      dot(legend(k), colour_of(k), true);
      draw_text(file_, {legend(k).x + 12, legend(k).y + 4}, "start", series[k]);
    }
    end(legend(series.size()));
  }

 private:
  static std::string_view colour_of(std::size_t series) {
    return kSeriesColours[series % std::size(kSeriesColours)];
  }

  [[nodiscard]] std::string labelled(const std::string& name, Device device) const {
    return results_.front().device == results_.back().device ? name
                                                             : fmt::format("{}, {}", name, device.name());
  }

  [[nodiscard]] std::string series_of(const BenchmarkResult& result) const {
    return labelled(scaling_of(result).second, result.device);
  }

  void panel(std::string_view varied, Interval page, const AxisScale& y,
             std::span<const std::string> series) {
    const bool threads = varied == "threads";
    const auto position = [threads](const BenchmarkResult& result) {
      return threads ? result.threads : static_cast<double>(result.samples) / kMillion;
    };
    std::vector<BenchmarkResult> shown;
    std::vector<double> positions;
    for (const BenchmarkResult& result : results_) {
      if (scaling_of(result).first == varied) {
        shown.push_back(result);
        positions.push_back(position(result));
      }
    }
    const AxisScale x = scale_around(positions, page);
    std::ranges::sort(positions);
    positions.erase(std::unique(positions.begin(), positions.end()), positions.end());
    for (const double tick : y.ticks()) {
      draw_grid_line(file_, {page.from, y(tick)}, {page.to, y(tick)});
    }
    for (const double tick : threads ? positions : x.ticks()) {
      draw_grid_line(file_, {x(tick), y.page.from}, {x(tick), y.page.to});
      draw_text(file_, {x(tick), y.page.from + 18}, "middle", format_tick(tick), R"(font-size="11")");
    }
    draw_text(file_, {std::midpoint(page.from, page.to), y.page.from + 40}, "middle",
              threads ? "Threads" : "Million samples a call");
    for (std::size_t k = 0; k < series.size(); ++k) {
      std::string points;
      for (const BenchmarkResult& result : shown) {
        if (series_of(result) != series[k]) {
          continue;
        }
        const Vec3 at{x(position(result)), y(result.samples_per_second / kMillion)};
        if (result.earlier_samples_per_second > 0) {
          dot({at.x, y(result.earlier_samples_per_second / kMillion)}, colour_of(k), false);
        }
        dot(at, colour_of(k), true);
        points += fmt::format("{:.2f},{:.2f} ", at.x, at.y);
      }
      file_.print("<polyline fill=\"none\" stroke=\"{}\" stroke-width=\"2\" points=\"{}\"/>\n", colour_of(k),
                  points);
    }
  }

  void begin(double height) {
    begin_svg(file_, height);
    for (double y = 6; const std::string& line : conditions_) {
      draw_text(file_, {20, y += kLineHeight}, "start", line, R"(font-weight="bold")");
    }
  }

  /// With the last entry of the legend.
  void end(Vec3 at) {
    if (compared_) {
      dot(at, kSeriesColours[0], false);
      draw_text(file_, {at.x + 12, at.y + 4}, "start", "The earlier run");
    }
    file_.write("</svg>\n");
  }

  void dot(Vec3 at, std::string_view colour, bool solid) {
    file_.print(
        "<circle cx=\"{:.2f}\" cy=\"{:.2f}\" r=\"4\" fill=\"{}\" stroke=\"{}\" stroke-width=\"1.5\"/>\n",
        at.x, at.y, solid ? colour : "white", colour);
  }

  void fill_mark(Vec3 at) {
    file_.print("<path d=\"M{:.2f},{:.2f}v14\" stroke=\"#e8590c\" stroke-width=\"2\"/>\n", at.x, at.y - 7);
  }

  OutputFile& file_;
  BenchResults results_;
  std::vector<std::string> conditions_;
  double top_;  ///< Of the frame, below the conditions.
  bool compared_;
};

}  // namespace
}  // namespace render

void plot_benchmark(const std::filesystem::path& path, std::span<const BenchmarkResult> results) {
  render::check_plot_path(path);
  if (results.empty()) {
    throw Error(fmt::format("{}: no case was timed, so there is nothing to plot", path.string()));
  }
  OutputFile file(path);
  render::BenchmarkPlot plot(file, results);
  if (std::ranges::all_of(results, [](const auto& one) { return !render::scaling_of(one).first.empty(); })) {
    plot.lines();
  } else {
    plot.rows();
  }
  file.commit();
}

}  // namespace taut
