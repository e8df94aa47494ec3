#include "core/memory/available_memory.hpp"

#include <sys/resource.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <limits>
#include <optional>
#include <sstream>
#include <string>

namespace taut::kernels {
namespace {

constexpr double kUnlimited = std::numeric_limits<double>::infinity();

/// What follows `key` on the first line of a kernel's file that starts with it.
std::string kernel_fact(const std::filesystem::path& path, std::string_view key) {
  std::ifstream facts(path);
  for (std::string line; std::getline(facts, line);) {
    if (line.starts_with(key)) {
      return line.substr(key.size());
    }
  }
  return {};
}

std::optional<double> kernel_number(const std::filesystem::path& path, std::string_view key = "") {
  double number = 0;
  return std::istringstream(kernel_fact(path, key)) >> number ? std::optional(number) : std::nullopt;
}

/// A group's usage counts the page cache, which yields, so only its limit is read.
double control_group_limit() {
  double limit = kernel_number("/sys/fs/cgroup/memory/memory.limit_in_bytes").value_or(kUnlimited);
  for (std::filesystem::path group = kernel_fact("/proc/self/cgroup", "0::/");; group = group.parent_path()) {
    limit = std::min(limit, kernel_number("/sys/fs/cgroup" / group / "memory.max").value_or(kUnlimited));
    if (!group.has_relative_path()) {
      return limit;
    }
  }
}

}  // namespace

double available_memory() {
  const double held = kernel_number("/proc/self/status", "RssAnon:").value_or(0) * 1024;
  double bytes = std::min(kernel_number("/proc/meminfo", "MemAvailable:").value_or(kUnlimited) * 1024,
                          control_group_limit() - held) +
                 kernel_number("/proc/meminfo", "SwapFree:").value_or(0) * 1024;
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    if (rlimit limit{}; getrlimit(resource, &limit) == 0) {
      bytes = std::min(bytes, static_cast<double>(limit.rlim_cur));
    }
  }
  return std::max(bytes, 0.0);
}

}  // namespace taut::kernels
