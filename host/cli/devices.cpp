#include <fmt/format.h>

#include <memory>

#include "base/format_number.hpp"
#include "base/json_text.hpp"
#include "base/words.hpp"
#include "cli/arguments.hpp"
#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "taut/diagnostics.hpp"

namespace taut::cli {
namespace {

struct DevicesCommand {
  bool json = false;
  bool check = false;
  std::size_t checks = 0;
  std::size_t failures = 0;

  /// Gives the results as JSON, and prints them as they come unless JSON is wanted.
  std::vector<std::string> check_gpu(Device gpu) {
    std::vector<std::string> results;
    check_against_cpu(gpu, [&](const CheckResult& result) {
      ++checks;
      failures += result.passed() ? 0 : 1;
      results.push_back(json_object({{"name", json_string(result.name)},
                                     {"difference", json_number(result.difference)},
                                     {"tolerance", json_number(result.tolerance)},
                                     {"passed", fmt::to_string(result.passed())}}));
      if (!json) {
        fmt::print("  {:<7}{:<44} differs by {:.1e}, of {:.0e} allowed\n", result.passed() ? "ok" : "FAILED",
                   result.name, result.difference, result.tolerance);
        flush_output();
      }
    });
    return results;
  }

  /// Returns the device as JSON, and prints it unless JSON is wanted.
  std::string describe(const DeviceInfo& info) {
    const bool gpu = info.device.kind == Device::Kind::cuda;
    if (!json) {
      fmt::print("{:<8}{}, {}, {}, {}\n", info.device.name(), info.model, info.architecture,
                 counted(info.processors, gpu ? "multiprocessor" : "thread"),
                 format_bytes(static_cast<double>(info.memory)));
    }
    JsonMembers members = {{"device", json_string(info.device.name())},
                           {"model", json_string(info.model)},
                           {"architecture", json_string(info.architecture)},
                           {"processors", std::to_string(info.processors)},
                           {"memory", std::to_string(info.memory)}};
    if (check && gpu) {
      members.emplace_back("checks", json_list(check_gpu(info.device)));
    }
    return json_object(members);
  }

  int run() {
    const DeviceList list = list_devices();
    std::vector<std::string> described;
    for (const DeviceInfo& info : list.devices) {
      described.push_back(describe(info));
    }
    if (json) {
      fmt::print("{}\n", json_list(described));
    }
    flush_output();
    if (!list.why_no_gpu.empty()) {
      tell(fmt::format("no GPU{}: {}", check ? " to check" : "", list.why_no_gpu));
    } else if (check) {
      tell(fmt::format("{} of {} passed", checks - failures, counted(checks, "check")));
    }
    return failures == 0 ? 0 : 1;
  }
};

}  // namespace

Command devices_command() {
  const auto devices = std::make_shared<DevicesCommand>();
  return {"devices",
          "List the CPU and the GPUs",
          {{"Options",
            {flag("--json", "Print a JSON list of the devices", devices->json),
             flag("--check", "Run every kernel on each GPU, and compare it with the CPU", devices->check)}}},
          "Examples:\n  taut devices\n  taut devices --check",
          [devices] { return devices->run(); }};
}

}  // namespace taut::cli
