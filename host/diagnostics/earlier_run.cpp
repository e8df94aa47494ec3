#include "diagnostics/earlier_run.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/precision_name.hpp"
#include "base/words.hpp"

namespace taut::diagnostics {

EarlierRun::EarlierRun(const std::filesystem::path& path)
    : file_(path.string()), results_(read_benchmark(path)) {}

void EarlierRun::check_overlap(std::span<const BenchCase> cases, std::span<const Device> devices) const {
  for (const Device device : devices) {
    if (std::ranges::any_of(cases,
                            [&](const BenchCase& work) { return find(work.name, device) != nullptr; })) {
      return;
    }
  }
  throw Error(
      fmt::format("{}: it has none of this run's cases, such as \"{}\" on {}, so there is nothing to compare",
                  file_, cases.front().name, devices.front().name()));
}

double EarlierRun::compare(const BenchmarkResult& now) {
  const BenchmarkResult* then = find(now.name, now.device);
  if (then == nullptr) {
    return 0;
  }
  const auto contrast = [this](std::string_view how, std::string_view before, std::string_view after) {
    if (before != after) {
      remember(fmt::format("ran {} {}, and this run {} {}", how, before, how, after));
    }
  };
  if (then->version.empty()) {
    remember("does not record its machine, threads or precision, which may differ from this run's");
  } else {
    contrast("on", quote(then->model), quote(now.model));
    contrast("with", quote(then->architecture), quote(now.architecture));
    contrast("on", counted(then->threads, "thread"), counted(now.threads, "thread"));
    contrast("in", name_of(then->precision), name_of(now.precision));
    contrast("on the input", quote(then->input), quote(now.input));
  }
  if (then->samples != now.samples) {
    remember("has cases of other sizes than this run's");
  }
  return then->samples_per_second;
}

void EarlierRun::tell_differences(const Notify& notify) const {
  if (notify) {
    std::ranges::for_each(differences_, notify);
  }
}

const BenchmarkResult* EarlierRun::find(std::string_view name, Device device) const {
  const auto found = std::ranges::find_if(results_, [&](const BenchmarkResult& result) {
    return result.name == name && result.device == device;
  });
  return found == results_.end() ? nullptr : &*found;
}

void EarlierRun::remember(const std::string& difference) {
  if (std::string note = fmt::format("{} {}", file_, difference);
      std::ranges::count(differences_, note) == 0) {
    differences_.push_back(std::move(note));
  }
}

}  // namespace taut::diagnostics
