// How fast this machine samples, and whether its GPUs agree with its CPU.
#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "taut/sampling.hpp"
#include "taut/scene.hpp"

namespace taut {

struct BenchmarkResult {
  std::string name;
  Device device;
  std::size_t samples = 0;
  double samples_per_second = 0;  ///< Of the fastest repeat.
  double bytes_per_second = 0;
  double share_of_fill = 0;  ///< Over the fastest plain fill of the same buffer, in the same run.
  double noise = 0;          ///< How much longer the median repeat took than the fastest, as a share.
  /// On a GPU the rates above are into its own memory, and this is into the host's. Otherwise it is 0.
  double to_host_samples_per_second = 0;
  std::string model;         ///< The processor's or the GPU's own name.
  std::string architecture;  ///< The SIMD target in use, or the GPU's.
  unsigned threads = 0;      ///< The most of the CPU's that the case could use.
  Precision precision = Precision::f32;
  /// Of taut. It is empty for a result read from a file that records neither it nor the four members above.
  std::string version;
  std::vector<double> seconds;  ///< Of each repeat, in the order in which they ran.
  double fill_bytes_per_second = 0;
  std::string input;  ///< `BenchmarkOptions::input_name`, if the case sampled an input.
  /// The same case's rate in the run `BenchmarkOptions::against`, or 0 if it has none.
  double earlier_samples_per_second = 0;
};

struct BenchmarkOptions {
  Run run;  ///< With the automatic device, the CPU and every GPU are measured.
  Precision precision = Precision::f32;
  std::string filter;      ///< Only the cases whose name contains this.
  std::size_t shrink = 1;  ///< Divides each side of every case, for a quick trial.
  bool all = false;        ///< Adds every scheme, field and precision, which takes minutes.
  /// Cases that sample this take the place of the usual ones. With `all`, each of its fields has one.
  std::optional<Scene> input;
  std::string input_name = "input";  ///< What the results and the plot call it.
  /// Times a few cases, or those that `filter` picks, on 1, 2, 4, ... threads and at six sizes.
  bool scaling = false;
  std::filesystem::path plot;  ///< If it is not empty, the results are drawn into this .svg.
  /// An earlier run's JSON, to compare with. `run.notify` hears how that run's conditions differed.
  std::filesystem::path against;
};

/// Reports each case as it ends. Bad options and files are refused before anything is timed.
void benchmark(const BenchmarkOptions& options, const std::function<void(const BenchmarkResult&)>& report);

/// What `taut bench --json` prints: a list with an object for each case.
std::string benchmark_json(std::span<const BenchmarkResult> results);
/// Reads that back, whichever release wrote it.
std::vector<BenchmarkResult> read_benchmark(const std::filesystem::path& path);
/// Draws the rates as SVG: a row for each case, or for a run with `scaling`, lines over threads and sizes.
void plot_benchmark(const std::filesystem::path& path, std::span<const BenchmarkResult> results);

struct CheckResult {
  std::string name;       ///< The surface, the kind of sampling and the precision.
  double difference = 0;  ///< The greatest over every field, relative to that field's size.
  double tolerance = 0;

  [[nodiscard]] bool passed() const { return difference <= tolerance; }
};

/// Runs every kernel on the GPU, and reports how far each result lies from the CPU's.
void check_against_cpu(Device gpu, const std::function<void(const CheckResult&)>& report);

}  // namespace taut
