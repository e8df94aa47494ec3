#include "cli/run_options.hpp"

#include <algorithm>
#include <limits>

#include "base/precision_name.hpp"
#include "cli/arguments.hpp"
#include "cli/console.hpp"

namespace taut::cli {

RunOptions::RunOptions() { run.notify = tell; }

OptionGroup RunOptions::group() {
  const auto take_precision = [this](const std::string& text) {
    precision = static_cast<Precision>(to_choice(text, {name_of(Precision::f32), name_of(Precision::f64)}));
  };
  const auto take_threads = [this](const std::string& text) {
    run.threads = std::min<std::size_t>(to_count(text, 0), std::numeric_limits<int>::max());
  };
  const auto take_quiet = [this](const std::string& /*text*/) {
    quiet = true;
    run.notify = {};
  };
  return {"Run",
          {{"--device", "NAME", "auto (the default), cpu, cuda, cuda:N or cuda:all",
            [this](const std::string& text) { run.device = Device::parse(text); }},
           {"--precision", "f32|f64", "f32 by default, and f64 for text output", take_precision},
           {"--threads", "N", "Use at most N of the CPU's threads", take_threads},
           {"--memory", "SIZE", "Bound the sample buffers, on host and device; 256M by default",
            [this](const std::string& text) { run.memory_budget = to_bytes(text); }},
           {"-q,--quiet", "", "Report nothing but errors", take_quiet}}};
}

}  // namespace taut::cli
