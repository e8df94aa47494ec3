#include "taut/sweep.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <memory>

#include "base/format_number.hpp"
#include "base/output_file.hpp"
#include "base/text.hpp"
#include "base/words.hpp"
#include "cli/arguments.hpp"
#include "cli/command_input.hpp"
#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/interruption.hpp"
#include "cli/run_options.hpp"
#include "cli/where_options.hpp"

namespace taut::cli {
namespace {

constexpr std::string_view kSweepFooter =
    R"(Measures: min, max, overshoot, convex_share, area, energy and, with --against, rms_error and max_error.
KEY is a key of the scene, or a path into it: tension_x.3, local.0.tension, surfaces.1.weights.2.0.
With no --size, --step or --at, the scale is 8. The precision is f64 by default.

Examples:
  taut sweep dem.asc --slopes smooth --vary tension=0.5:8:16:log
  taut sweep coarse.tif --vary tension=0.5:4:15 --against fine.tif --plot error.svg
  taut sweep table.csv --scheme three-point --vary alpha=0.1:10:21:log --vary beta=0.1:10:21:log \
      --measures convex_share --plot share.svg -o share.csv
  taut sweep scene.json --vary local.0.tension=1:20:5 --frames 'f_{}.png')";

Variation to_variation(std::string_view text) {
  const std::size_t equals = text.find('=');
  const std::vector<std::string_view> parts = split(text.substr(equals + 1), ":");
  if (equals == 0 || equals == std::string_view::npos ||
      !(parts.size() == 3 || (parts.size() == 4 && parts[3] == "log"))) {
    throw UsageError(fmt::format("{} is not KEY=FROM:TO:COUNT, or that with :log", quote(text)));
  }
  return (parts.size() == 4 ? Variation::logarithmic : Variation::even)(
      std::string(text.substr(0, equals)), to_number(parts[0]), to_number(parts[1]), to_count(parts[2]));
}

std::filesystem::path frame_name(const std::string& pattern, std::size_t setting) {
  return fmt::format(fmt::runtime(pattern), setting);
}

std::string to_pattern(const std::string& text) {
  try {
    if (frame_name(text, 0) != frame_name(text, 1)) {
      return text;
    }
  } catch (const fmt::format_error&) {
    // The message below says what is wanted.
  }
  throw UsageError(fmt::format("{} needs one {{}} or {{:03}}, for the setting's number", quote(text)));
}

struct SweepCommand {
  CommandInput source;
  WhereOptions where;
  RunOptions how;
  std::vector<Variation> variations;
  std::vector<Measure> measures;
  std::optional<Measure> plotted;
  std::filesystem::path output;  // Empty for standard output.
  std::filesystem::path against;
  std::filesystem::path plot;
  std::string frames;
  std::vector<std::filesystem::path> other_inputs;

  OptionGroup group() {
    return {"Options",
            {source.input_option(),
             {"--vary", "KEY=FROM:TO:COUNT[:log]",
              "The values of one number; may be repeated, and the last runs fastest",
              [this](const std::string& text) { variations.push_back(to_variation(text)); },
              Option::Count::repeated},
             {"-o,--output", "TABLE.csv", "A row for each setting; with none, it is printed",
              [this](const std::string& text) { output = text == "-" ? "" : text; }},
             {"--measures", "A,B", "Compute only these",
              [this](const std::string& text) {
                std::ranges::transform(split(text, ","), std::back_inserter(measures), measure_named);
              }},
             {"--against", "FILE", "A grid to take errors from, at its nodes",
              [this](const std::string& text) { against = text; }},
             {"--frames", "PATTERN", "A picture of each setting, on one colour scale: 'f_{}.png'",
              [this](const std::string& text) { frames = to_pattern(text); }},
             {"--plot", "FILE.svg", "Draw a measure, as a line or a heat map",
              [this](const std::string& text) { plot = text; }},
             {"--plot-measure", "NAME", "Which; by default the first of --measures, rms_error, or energy",
              [this](const std::string& text) { plotted = measure_named(text); }}}};
  }

  /// Fails before the sweep if the output could not be written after it.
  void check_output(const std::filesystem::path& path) const {
    check_not_an_input(path, source.files());
    check_not_an_input(path, other_inputs);
    if (!path.empty() && !std::filesystem::is_fifo(path)) {
      const OutputFile never_committed(path);
    }
  }

  void write_frames(const Sweep& found, const Sites& sites) const {
    Interval range{INFINITY, -INFINITY};
    for (const Setting& setting : found.settings) {
      range = {std::fmin(range.from, setting[Measure::min]), std::fmax(range.to, setting[Measure::max])};
    }
    WriteOptions options{.precision = how.precision, .run = how.run};
    options.colour_range = range.from <= range.to ? std::optional(range) : std::nullopt;
    const auto show = interruptible_progress(!how.quiet);
    for (std::size_t k = 0; k < found.settings.size(); ++k) {
      options.progress = [&](double share) {
        show((static_cast<double>(k) + share) / static_cast<double>(found.settings.size()));
      };
      if (found.settings[k].refusal.empty()) {
        check_output(frame_name(frames, k));
        write_samples(frame_name(frames, k), Surface(found.scene_at(source.scene(), k), how.run.threads),
                      sites, options);
        options.run.notify = {};  // Each frame would say the same.
      }
    }
  }

  /// The table's measures, and any others that the plot, the frames and the report need.
  [[nodiscard]] std::vector<Measure> needed() const {
    std::vector<Measure> all = measures;
    for (const auto& [wanted, measure] : {std::pair(!plot.empty(), plotted.value_or(Measure::min)),
                                          {!frames.empty(), Measure::min},
                                          {!frames.empty(), Measure::max},
                                          {!against.empty(), Measure::rms_error}}) {
      if (wanted && !measures.empty()) {
        all.push_back(measure);
      }
    }
    return all;
  }

  void check_options() {
    if (variations.empty()) {
      throw UsageError("a sweep needs at least one --vary KEY=FROM:TO:COUNT");
    }
    if (const std::string kind = extension_of(output); !kind.empty() && kind != ".csv" && kind != ".txt") {
      throw Error(fmt::format("{}: a sweep's table is written as .csv", output.string()));
    }
    plotted = plotted.value_or(!measures.empty() ? measures[0]
                               : against.empty() ? Measure::energy
                                                 : Measure::rms_error);
    if (!plot.empty()) {
      static_cast<void>(plotted_keys(plot, variations));
    }
  }

  void report(const Sweep& found, double seconds) const {
    const auto refused = static_cast<std::size_t>(std::ranges::count_if(
        found.settings, [](const Setting& setting) { return !setting.refusal.empty(); }));
    if (refused == found.settings.size()) {
      throw Error(fmt::format("every setting was refused; the first: {}", found.settings[0].refusal));
    }
    if (how.quiet) {
      return;
    }
    const auto samples = static_cast<double>(found.samples);
    tell(fmt::format("{}{}; {} samples on {}, at {} samples/s", counted(found.settings.size(), "setting"),
                     refused > 0 ? fmt::format(", {} refused", refused) : "", format_si(samples),
                     found.device.name(), format_si(samples / seconds)));
    if (found.best) {
      tell(fmt::format("the least rms_error, {:.6g}, is at {}",
                       found.settings[*found.best][Measure::rms_error], found.describe(*found.best)));
    }
  }

  int run() {
    check_options();
    const Surface surface = against.empty() ? source.build(how.run.threads, how.run.notify, where)
                                            : source.build(how.run.threads, how.run.notify);
    const Sites sites = where.sites(surface, how.run);
    SweepOptions options{needed(), std::nullopt, how.precision.value_or(Precision::f64), how.run,
                         interruptible_progress(!how.quiet)};
    options.run.poll = stop_if_interrupted;
    if (!against.empty()) {
      Input reference = read_input(
          against, {.nodata = source.nodata(), .curve = surface.is_curve(), .notify = how.run.notify});
      options.against = std::move(reference.scene);
      other_inputs = std::move(reference.files);
    }
    other_inputs.push_back(where.points_file());
    for (const std::filesystem::path& path : {output, plot, frames.empty() ? "" : frame_name(frames, 0)}) {
      check_output(path);
    }

    run_interruptibly([&] {
      const auto start = std::chrono::steady_clock::now();
      const Sweep found =
          std::visit([&](const auto& at) { return sweep(source.scene(), variations, at, options); }, sites);
      const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
      clear_progress();
      Sweep table = found;
      std::erase_if(table.measures, [this](Measure measure) {
        return !measures.empty() && std::ranges::count(measures, measure) == 0;
      });
      if (output.empty()) {
        write_sweep(stdout, table);
      } else {
        write_sweep(output, table);
      }
      report(found, seconds.count());
      if (!plot.empty()) {
        plot_sweep(plot, found, plotted.value_or(Measure::energy));
      }
      if (!frames.empty()) {
        write_frames(found, sites);
        clear_progress();
      }
    });
    return 0;
  }
};

}  // namespace

Command sweep_command() {
  const auto sweep = std::make_shared<SweepCommand>();
  return {"sweep",
          "Measure a surface at many settings of its parameters",
          {sweep->group(), sweep->where.group(sweep->how.run), sweep->source.shape_group(),
           sweep->source.reading_group(), sweep->how.group()},
          std::string(kSweepFooter),
          [sweep] { return sweep->run(); }};
}

}  // namespace taut::cli
