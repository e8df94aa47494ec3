#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "diagnostics/benchmark_cases.hpp"
#include "taut/diagnostics.hpp"

namespace taut::diagnostics {

/// A saved benchmark to compare with. A case is the same if its name and its device are.
class EarlierRun {
 public:
  explicit EarlierRun(const std::filesystem::path& path);

  /// Throws if it has none of these cases on any of these devices.
  void check_overlap(std::span<const BenchCase> cases, std::span<const Device> devices) const;
  /// The same case's samples a second, or 0 if it has none. It remembers how their conditions differ.
  double compare(const BenchmarkResult& now);
  /// Each difference once.
  void tell_differences(const Notify& notify) const;

 private:
  [[nodiscard]] const BenchmarkResult* find(std::string_view name, Device device) const;
  void remember(const std::string& difference);

  std::string file_;
  std::vector<BenchmarkResult> results_;
  std::vector<std::string> differences_;
};

}  // namespace taut::diagnostics
