#include "cli/where_options.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "base/words.hpp"
#include "cli/arguments.hpp"
#include "taut/georeference.hpp"

namespace taut::cli {
namespace {

/// The parts of an option's value: `least` of them for a curve, and twice as many for a surface.
std::vector<std::string_view> parts_of(std::string_view text, std::string_view separators, std::size_t least,
                                       std::string_view form) {
  std::vector<std::string_view> parts = split(text, separators);
  if (parts.size() != least && parts.size() != 2 * least) {
    throw UsageError(fmt::format("{} is not {}", quote(text), form));
  }
  return parts;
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
      lattice_.size.push_back(to_count(part));
    }
  };
  const auto take_scale = [this](const std::string& text) {
    choose_density("--scale");
    lattice_.scale = to_positive(text);
  };
  const auto take_step = [this](const std::string& text) {
    choose_density("--step");
    std::ranges::transform(parts_of(text, ",", 1, "DX or DX,DY"), std::back_inserter(lattice_.step),
                           to_positive);
  };
  const auto take_window = [this](const std::string& text) {
    const auto parts = parts_of(text, ",", 2, "X0,X1,Y0,Y1");
    for (std::size_t k = 0; k < parts.size(); k += 2) {
      const auto [low, high] = std::minmax({to_number(parts[k]), to_number(parts[k + 1])});
      lattice_.window.push_back({low, high});
    }
  };
  const auto take_file = [this](const std::string& option, const std::string& text) {
    choose_density(option);
    if (!lattice_.window.empty() || text.empty()) {
      throw UsageError(text.empty() ? "it needs a file's name" : "it cannot be used with --window");
    }
    return text;
  };
  const auto take_points = [this, take_file](const std::string& text) { at_ = take_file("--at", text); };
  const auto take_like = [this, take_file, &run](const std::string& text) {
    like_ = take_file("--like", text);
    run.outside = Outside::nan;
  };
  const auto take_outside = [this, &run](const std::string& text) {
    run.outside = outside_ = static_cast<Outside>(to_choice(text, {"error", "clamp", "nan"}));
  };
  return {
      "Where",
      {{"--size", "WxH", "W by H evenly spaced samples, both ends included; N for a curve", take_size},
       {"--scale", "K", "K samples for each interval between nodes", take_scale},
       {"--step", "DX[,DY]", "A spacing in the data's units", take_step},
       {"--window", "X0,X1,Y0,Y1", "Only this part of the domain; X0,X1 for a curve", take_window},
       {"--at", "FILE", "Scattered points: rows of x, y in a .csv or .npy", take_points},
       {"--like", "RASTER", "At the centres of that raster's cells; missing beyond the input's", take_like},
       {"--outside", "WHAT", "For samples outside the domain: error (the default), clamp or nan",
        take_outside}}};
}

void WhereOptions::check(const Surface& surface) const {
  if (surface.count() > 1 && (!at_.empty() || !like_.empty() || !lattice_.window.empty())) {
    throw Error(fmt::format("{} needs one surface, and there are {}; pick it with --surface I",
                            lattice_.window.empty() ? density_option_ : "--window", surface.count()));
  }
  lattice_.check(surface);
  const std::size_t axes = surface.is_curve() ? 1 : 2;
  if (!lattice_.window.empty() && lattice_.window.size() != axes) {
    throw UsageError(axes == 1 ? "--window: a curve takes X0,X1" : "--window: a surface takes X0,X1,Y0,Y1");
  }
  if (!lattice_.size.empty() && lattice_.size.size() != axes && (axes == 2 || lattice_.size.back() != 1)) {
    throw UsageError(
        axes == 1 ? "--size: a curve takes one number"
                  : fmt::format("--size: a surface takes WxH, such as {0}x{0}", lattice_.size.front()));
  }
}

const RasterFrame& WhereOptions::like_frame(const Notify& notify) {
  if (!like_frame_) {
    like_frame_ = read_frame(like_, notify);
  }
  return *like_frame_;
}

std::optional<std::array<Interval, 2>> WhereOptions::bounds(const Notify& notify) {
  if (!like_.empty()) {
    return like_frame(notify).bounds();
  }
  return lattice_.window.size() == 2 ? std::optional(std::array{lattice_.window[0], lattice_.window[1]})
                                     : std::nullopt;
}

void WhereOptions::check_within(const RasterFrame& whole) const {
  const auto holds = [](Interval side, Interval window) {
    const double slack = 1e-12 * std::max(std::abs(side.from), std::abs(side.to));
    return window.from >= side.from - slack && window.to <= side.to + slack;
  };
  if (const auto box = whole.bounds(); outside_ == Outside::error && !lattice_.window.empty() &&
                                       !whole.transform && !std::ranges::equal(box, lattice_.window, holds)) {
    throw Error(fmt::format(
        "--window reaches outside the domain, [{}, {}] x [{}, {}]; --outside clamp or nan allows that",
        box[0].from, box[0].to, box[1].from, box[1].to));
  }
}

Surface WhereOptions::fitted(const Surface& surface, unsigned threads, const Notify& notify) {
  if (like_.empty()) {
    return surface;
  }
  check(surface);
  return aligned_with(surface, like_frame(notify), {.threads = threads, .notify = notify});
}

Points WhereOptions::scattered(const Surface& surface, const Notify& notify) {
  const std::size_t columns = surface.is_curve() ? 1 : 2;
  points_ = read_positions(at_, columns, notify);
  if (const Georeference place(surface); place.is_rotated()) {
    std::vector<double> own = points_.to_vector();
    for (std::size_t k = 0; k < own.size(); k += 2) {
      const auto [x, y] = place.from_map({own[k], own[k + 1]});
      own[k] = x;
      own[k + 1] = y;
    }
    points_ = Array(std::move(own), points_.shape());
  }
  const auto* numbers = static_cast<const double*>(points_.data());
  return {numbers, columns == 2 ? numbers + 1 : nullptr, points_.shape()[0], columns};
}

Sites WhereOptions::sites(const Surface& surface, const Run& run, Purpose purpose) {
  check(surface);
  if (!at_.empty()) {
    return scattered(surface, run.notify);
  }
  if (!like_.empty()) {
    return grid_like(surface, like_frame(run.notify), run.notify);
  }
  if (purpose == Purpose::measuring && density_option_.empty()) {
    lattice_.scale = lattice_.scale_to_measure(surface);
  }
  return lattice_.on(surface);
}

}  // namespace taut::cli
