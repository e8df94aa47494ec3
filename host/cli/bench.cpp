#include <fmt/format.h>

#include <algorithm>
#include <memory>

#include "base/format_number.hpp"
#include "base/precision_name.hpp"
#include "base/words.hpp"
#include "cli/arguments.hpp"
#include "cli/command_input.hpp"
#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/run_options.hpp"
#include "taut/diagnostics.hpp"

namespace taut::cli {
namespace {

constexpr std::string_view kBenchFooter =
    R"(Times and rates are of the fastest repeat. "Of fill" is a case's output bytes a second, over those of
the fastest plain fill of the same buffer in the same run. "Noise" is how much longer the median repeat took
than the fastest. A GPU's rates are into its own memory, and "To host" is its M samples/s into the host's.
"Change" is the rate over the earlier run's. TAUT_SIMD=avx2 in the environment switches AVX-512 off.

Examples:
  taut bench
  taut bench dem.tif --slopes smooth
  taut bench --all --filter coons/
  taut bench --scaling --plot scaling.svg
  taut bench --json > before.json; taut bench --against before.json)";

/// Prints a table for each device, a row at a time.
class BenchTable {
 public:
  explicit BenchTable(const BenchmarkOptions& options) : options_(options) {}

  void print(const BenchmarkResult& result) {
    if (device_ != result.device) {
      print_heading(result);
      device_ = result.device;
    }
    const double earlier = result.earlier_samples_per_second;
    print_cells(
        result.device,
        {result.name, result.device.name(), fmt::format("{:.1f}", result.samples_per_second / 1e6),
         fmt::format("{:.2f}", result.bytes_per_second / 1e9),
         fmt::format("{:.0f}%", 100 * result.share_of_fill), fmt::format("{:.0f}%", 100 * result.noise),
         result.to_host_samples_per_second > 0
             ? fmt::format("{:.1f}", result.to_host_samples_per_second / 1e6)
             : "-",
         format_si(static_cast<double>(result.samples)),
         fmt::format("{:.4f}", 1e3 * std::ranges::min(result.seconds)),
         earlier > 0 ? fmt::format("{:.2f}x", result.samples_per_second / earlier) : "-"});
    flush_output();
  }

 private:
  struct Cells {
    std::string name, device, rate, bytes, share, noise, to_host, samples, milliseconds, change;
  };

  void print_heading(const BenchmarkResult& result) const {
    const std::string threads = options_.scaling ? "" : ", " + counted(result.threads, "thread");
    fmt::print("{}taut {} on {}, {}{}, {}\n", device_ ? "\n" : "", result.version, result.model,
               result.architecture, result.device == Device::cpu() ? threads : "",
               name_of(options_.precision));
    print_cells(result.device, {"Case", "Device", "M samples/s", "GB/s", "Of fill", "Noise", "To host",
                                "Samples", "ms a call", "Change"});
  }

  void print_cells(Device device, const Cells& row) const {
    fmt::print("{:<32}{:<9}{:>12}{:>8}{:>9}{:>7}{}{:>9}{:>11}{}\n", row.name, row.device, row.rate, row.bytes,
               row.share, row.noise, device == Device::cpu() ? "" : fmt::format("{:>11}", row.to_host),
               row.samples, row.milliseconds,
               options_.against.empty() ? "" : fmt::format("{:>8}", row.change));
  }

  const BenchmarkOptions& options_;
  std::optional<Device> device_;
};

struct BenchCommand {
  CommandInput source;
  RunOptions how;
  BenchmarkOptions options;
  bool json = false;
  bool has_input = false;
  std::string option_for_input;  // One that was given, of those that mean nothing with no INPUT.

  OptionGroup group() {
    const auto take_input = [this, take = source.input_option().take](const std::string& text) {
      take(text);
      has_input = true;
      options.input_name = std::filesystem::path(text).filename();
    };
    return {
        "Options",
        {{"INPUT", "", "A file to time in place of the usual cases: any that \"taut sample\" reads",
          take_input},
         flag("--json", "Print a JSON list of the cases", json),
         flag("--all", "Add every scheme, field and precision; it takes minutes", options.all),
         flag("--scaling", "Time a few cases, or those of --filter, over threads and sizes", options.scaling),
         {"--filter", "TEXT", "Only the cases whose name contains this",
          [this](const std::string& text) { options.filter = text; }},
         {"--shrink", "K", "Divide each side of every case by K, for a quick trial",
          [this](const std::string& text) { options.shrink = to_count(text); }},
         {"--plot", "FILE.svg", "Draw the rates", [this](const std::string& text) { options.plot = text; }},
         {"--against", "EARLIER.json", "Compare with what an earlier --json printed",
          [this](const std::string& text) { options.against = text; }}}};
  }

  OptionGroup for_input(OptionGroup group) {
    for (Option& option : group.options) {
      option.take = [this, name = option.names, take = option.take](const std::string& text) {
        take(text);
        option_for_input = name;
      };
    }
    return group;
  }

  int run() {
    options.run = how.run;
    options.precision = how.precision.value_or(Precision::f32);
    if (has_input) {
      source.build(how.run.threads, how.run.notify);
      check_not_an_input(options.plot, source.files());
      options.input = source.scene();
    } else if (!option_for_input.empty()) {
      throw UsageError(
          fmt::format("{} needs an INPUT; the usual cases have their own surfaces", option_for_input));
    }
    BenchTable table(options);
    std::vector<BenchmarkResult> results;
    benchmark(options, [&](const BenchmarkResult& result) {
      if (!json) {
        table.print(result);
      }
      results.push_back(result);
    });
    if (json) {
      fmt::print("{}\n", benchmark_json(results));
    }
    return 0;
  }
};

}  // namespace

Command bench_command() {
  const auto bench = std::make_shared<BenchCommand>();
  return {"bench",
          "Measure how fast each device samples",
          {bench->group(), bench->for_input(bench->source.shape_group()),
           bench->for_input(bench->source.reading_group()), bench->how.group()},
          schemes_help() + "\n" + std::string(kBenchFooter),
          [bench] { return bench->run(); }};
}

}  // namespace taut::cli
