#include "cli/where_options.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "cli/arguments.hpp"
#include "io/text.hpp"

namespace taut::cli {
namespace {

/// The parts of an option's value: `least` of them for a curve, and twice as many for a surface.
std::vector<std::string_view> parts_of(std::string_view text, std::string_view separators, std::size_t least,
                                       std::string_view form) {
  std::vector<std::string_view> parts = split(text, separators);
  if (parts.size() != least && parts.size() != 2 * least) {
    throw UsageError(fmt::format("{} is not {}", io::shown(text), form));
  }
  return parts;
}

/// A single value serves both axes.
template <class T>
T along(const std::vector<T>& values, Axis axis) {
  return axis == Axis::x ? values.front() : values.back();
}

std::size_t samples_over(double intervals) {
  if (!(intervals < 0x1p53)) {
    throw Error(fmt::format("{:.3g} samples along an axis are too many", intervals));
  }
  return static_cast<std::size_t>(intervals) + 1;
}

}  // namespace

void WhereOptions::choose_density(const std::string& option) {
  if (!density_option_.empty()) {
    throw UsageError(fmt::format("it cannot be used with {}", density_option_));
  }
  density_option_ = option;
}

OptionGroup WhereOptions::group(Run& run) {
  const auto take_size = [this](const std::string& text) {
    choose_density("--size");
    for (const std::string_view part : parts_of(text, "xX", 1, "WxH, such as 800x600")) {
      size_.push_back(to_count(part));
    }
  };
  const auto take_scale = [this](const std::string& text) {
    choose_density("--scale");
    scale_ = to_positive(text);
  };
  const auto take_step = [this](const std::string& text) {
    choose_density("--step");
    std::ranges::transform(parts_of(text, ",", 1, "DX or DX,DY"), std::back_inserter(step_), to_positive);
  };
  const auto take_window = [this](const std::string& text) {
    const auto parts = parts_of(text, ",", 2, "X0,X1,Y0,Y1");
    for (std::size_t k = 0; k < parts.size(); k += 2) {
      const auto [low, high] = std::minmax({to_number(parts[k]), to_number(parts[k + 1])});
      window_.push_back({low, high});
    }
  };
  const auto take_points = [this](const std::string& text) {
    choose_density("--at");
    if (!window_.empty() || text.empty()) {
      throw UsageError(text.empty() ? "it needs a file's name" : "it cannot be used with --window");
    }
    at_ = text;
  };
  const auto take_outside = [&run](const std::string& text) {
    run.outside = static_cast<Outside>(to_choice(text, {"error", "clamp", "nan"}));
  };
  return {"Where",
          {{"--size", "WxH", "W by H evenly spaced samples, both ends included; N for a curve", take_size},
           {"--scale", "K", "K samples for each interval between nodes", take_scale},
           {"--step", "DX[,DY]", "A spacing in the data's units", take_step},
           {"--window", "X0,X1,Y0,Y1", "Only this part of the domain; X0,X1 for a curve", take_window},
           {"--at", "FILE", "Scattered points: rows of x, y in a .csv or .npy", take_points},
           {"--outside", "WHAT", "For samples outside the domain: error (the default), clamp or nan",
            take_outside}}};
}

void WhereOptions::check(const Surface& surface) const {
  if (surface.count() > 1 && (!at_.empty() || !window_.empty())) {
    throw Error(fmt::format("{} needs one surface, and there are {}; pick it with --surface I",
                            at_.empty() ? "--window" : "--at", surface.count()));
  }
  for (std::size_t k = 1; !step_.empty() && k < surface.count(); ++k) {
    if (surface[k].extent(Axis::x) != surface.extent(Axis::x) ||
        surface[k].extent(Axis::y) != surface.extent(Axis::y)) {
      throw Error("--step needs one domain, and these surfaces have several; pick one with --surface I");
    }
  }
  const std::size_t axes = surface.is_curve() ? 1 : 2;
  if (!window_.empty() && window_.size() != axes) {
    throw UsageError(axes == 1 ? "--window: a curve takes X0,X1" : "--window: a surface takes X0,X1,Y0,Y1");
  }
  if (!size_.empty() && size_.size() != axes && (axes == 2 || size_.back() != 1)) {
    throw UsageError(axes == 1 ? "--size: a curve takes one number"
                               : fmt::format("--size: a surface takes WxH, such as {0}x{0}", size_.front()));
  }
}

/// In the input's orientation.
Interval WhereOptions::ends(const Surface& surface, Axis axis) const {
  const Interval extent = surface.extent(axis);
  if (window_.empty()) {
    return extent;
  }
  const Interval window = along(window_, axis);
  return extent.from <= extent.to ? window : Interval{window.to, window.from};
}

/// The most of any surface, or a window's share of them.
double WhereOptions::cells(const Surface& surface, Axis axis) const {
  std::size_t nodes = 0;
  for (std::size_t k = 0; k < surface.count(); ++k) {
    nodes = std::max(nodes, surface[k].nodes(axis).size());
  }
  const auto length = [](Interval interval) { return interval.to - interval.from; };
  return static_cast<double>(nodes - 1) * (length(ends(surface, axis)) / length(surface.extent(axis)));
}

double WhereOptions::cells(const Surface& surface) const {
  return static_cast<double>(surface.count()) * std::max(cells(surface, Axis::x), 1.0) *
         (surface.is_curve() ? 1 : std::max(cells(surface, Axis::y), 1.0));
}

Positions WhereOptions::positions(const Surface& surface, Axis axis, double scale) const {
  const auto [from, to] = ends(surface, axis);
  if (!step_.empty()) {
    const double step = along(step_, axis);
    const double length = std::abs(to - from);
    // A step that divides the length, but for the rounding of either, reaches the far end exactly.
    const double slack = 1e-9 * length + 1e-15 * std::max(std::abs(from), std::abs(to));
    const double steps = std::floor((length + std::min(slack, step / 2)) / step);
    const double last = length - steps * step <= slack ? to : from + std::copysign(steps * step, to - from);
    return Positions::even(samples_over(steps), {from, last});
  }
  const double intervals =
      from == to ? 0 : std::max(std::round(std::max(cells(surface, axis), 1.0) * scale), 1.0);
  const std::size_t count = size_.empty() ? samples_over(intervals) : along(size_, axis);
  return window_.empty() ? Positions::even(count) : Positions::even(count, {from, to});
}

Sites WhereOptions::sites(const Surface& surface, double usual_scale, const Run& run) {
  check(surface);
  if (!at_.empty()) {
    const std::size_t columns = surface.is_curve() ? 1 : 2;
    points_ = read_positions(at_, columns, run.notify);
    const auto* numbers = static_cast<const double*>(points_.data());
    return Points{numbers, columns == 2 ? numbers + 1 : nullptr, points_.shape()[0], columns};
  }
  Grid grid{positions(surface, Axis::x, scale_.value_or(usual_scale))};
  if (!surface.is_curve()) {
    grid.y = positions(surface, Axis::y, scale_.value_or(usual_scale));
  }
  return grid;
}

}  // namespace taut::cli
