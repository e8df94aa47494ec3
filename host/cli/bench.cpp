#include <fmt/format.h>

#include <memory>

#include "base/json_text.hpp"
#include "cli/arguments.hpp"
#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/run_options.hpp"
#include "taut/diagnostics.hpp"

namespace taut::cli {
namespace {

constexpr std::string_view kBenchFooter =
    R"("Of fill" is a case's output bytes a second, over those of the fastest plain fill of the same buffer in the
same run. "Noise" is how much longer the median repeat took than the fastest. A GPU's rates are into its
own memory, and "To host" is its M samples/s into the host's.

Examples:
  taut bench
  taut bench --all --filter coons/
  taut bench --filter tensor --threads 2 --json)";

std::string as_json(const BenchmarkResult& result) {
  return json_object(
      {{"name", json_string(result.name)},
       {"device", json_string(result.device.name())},
       {"samples", std::to_string(result.samples)},
       {"samples_per_second", json_number(result.samples_per_second)},
       {"bytes_per_second", json_number(result.bytes_per_second)},
       {"share_of_fill", json_number(result.share_of_fill)},
       {"noise", json_number(result.noise)},
       {"to_host_samples_per_second",
        result.to_host_samples_per_second > 0 ? json_number(result.to_host_samples_per_second) : "null"}});
}

/// Each device has a table of its own.
void print_row(const BenchmarkResult& result, std::optional<Device>& table) {
  const bool gpu = result.device.kind == Device::Kind::cuda;
  if (table != result.device) {
    fmt::print("{}{:<32}{:<9}{:>12}{:>8}{:>9}{:>7}{}\n", table ? "\n" : "", "Case", "Device", "M samples/s",
               "GB/s", "Of fill", "Noise", gpu ? "    To host" : "");
    table = result.device;
  }
  fmt::print("{:<32}{:<9}{:>12.1f}{:>8.2f}{:>8.0f}%{:>6.0f}%{}\n", result.name, result.device.name(),
             result.samples_per_second / 1e6, result.bytes_per_second / 1e9, 100 * result.share_of_fill,
             100 * result.noise,
             result.to_host_samples_per_second > 0
                 ? fmt::format("{:>11.1f}", result.to_host_samples_per_second / 1e6)
                 : "");
  flush_output();
}

struct BenchCommand {
  RunOptions how;
  BenchmarkOptions options;
  bool json = false;

  OptionGroup group() {
    return {"Options",
            {flag("--json", "Print a JSON list of the cases", json),
             flag("--all", "Add every scheme, field and precision; it takes minutes", options.all),
             {"--filter", "TEXT", "Only the cases whose name contains this",
              [this](const std::string& text) { options.filter = text; }},
             {"--shrink", "K", "Divide each side of every case by K, for a quick trial",
              [this](const std::string& text) { options.shrink = to_count(text); }}}};
  }

  int run() {
    options.run = how.run;
    options.precision = how.precision.value_or(Precision::f32);
    std::vector<std::string> cases;
    std::optional<Device> table;
    benchmark(options, [&](const BenchmarkResult& result) {
      if (!json) {
        print_row(result, table);
      }
      cases.push_back(as_json(result));
    });
    if (json) {
      fmt::print("{}\n", json_list(cases));
    }
    return 0;
  }
};

}  // namespace

Command bench_command() {
  const auto bench = std::make_shared<BenchCommand>();
  return {"bench",
          "Measure how fast each device samples",
          {bench->group(), bench->how.group()},
          std::string(kBenchFooter),
          [bench] { return bench->run(); }};
}

}  // namespace taut::cli
