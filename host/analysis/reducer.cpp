#include "analysis/reducer.hpp"

#include <algorithm>
#include <utility>

#include "base/parallel.hpp"
#include "base/threads.hpp"

namespace taut::analysis {

using namespace kernels;

Reducer::Reducer(Run run) : run_(std::move(run)) {
  if (run_.memory != Memory::host) {
    throw Error("measures are taken through host memory");
  }
}

template <class T>
std::vector<Stats<double>> Reducer::run_jobs(engine::Backends backends, std::span<const StatsJob<T>> jobs) {
  constexpr std::size_t kSamplesBetweenPolls = std::size_t{1} << 27U;
  std::vector<Stats<double>> results;
  while (results.size() < jobs.size()) {
    if (run_.poll) {
      run_.poll();
    }
    const std::span left = jobs.subspan(results.size());
    // A job's tables, and the partial result of each of its warps.
    const Block& block = left.front().block;
    const std::size_t bytes = 40 * sizeof(T) * (block.rows + block.columns) + block.samples() / 16;
    const std::size_t each =
        std::clamp<std::size_t>(std::min({run_.memory_budget / backends.size() / bytes,
                                          kSamplesBetweenPolls / block.samples(), most_jobs_}),
                                1, divide_up(left.size(), backends.size()));
    try {
      std::vector<Pending<std::vector<Stats<double>>>> pending;
      for (std::size_t k = 0; k < backends.size() && k * each < left.size(); ++k) {
        pending.push_back(
            backends[k]->kernels<T>().reduce(left.subspan(k * each, std::min(each, left.size() - k * each))));
      }
      for (const auto& finish : pending) {
        std::ranges::copy(finish(), std::back_inserter(results));
      }
    } catch (const OutOfDeviceMemory&) {
      if (each == 1) {
        throw;
      }
      most_jobs_ = each / 2;
    }
  }
  return results;
}

template <class T>
std::vector<Stats<double>> Reducer::reduce(std::span<const Measurement<T>* const> measurements,
                                           double planned) {
  std::vector<StatsJob<T>> jobs;
  std::vector<std::size_t> owners;
  for (std::size_t owner = 0; owner < measurements.size(); ++owner) {
    std::ranges::copy(measurements[owner]->dense_jobs(), std::back_inserter(jobs));
    owners.resize(jobs.size(), owner);
  }
  if (!devices_) {
    devices_.emplace(run_, engine::WorkKind::reduction, jobs.empty() ? 0 : planned);
  }
  std::vector<Stats<double>> dense;
  used_ = devices_->run(run_.notify, [&](engine::Backends backends) { dense = run_jobs<T>(backends, jobs); });

  // The rest is reduced on the host, so a GPU samples it only for a caller who insists.
  const auto on_gpu = [&](std::size_t k) {
    return run_.device.kind == Device::Kind::cuda && !measurements[k]->is_dense();
  };
  std::vector<Stats<double>> results(measurements.size());
  with_threads(run_.threads, [&] {
    parallel_for(measurements.size(), [&](std::size_t k) {
      if (!on_gpu(k)) {
        results[k] = measurements[k]->rest({.device = Device::cpu(), .poll = run_.poll});
      }
    });
  });
  for (std::size_t k = 0; k < measurements.size(); ++k) {
    if (on_gpu(k)) {
      results[k] = measurements[k]->rest(run_);
    }
  }
  for (std::size_t k = 0; k < jobs.size(); ++k) {
    merge(results[owners[k]], dense[k]);
  }
  return results;
}

template std::vector<Stats<double>> Reducer::reduce(std::span<const Measurement<float>* const>, double);
template std::vector<Stats<double>> Reducer::reduce(std::span<const Measurement<double>* const>, double);

}  // namespace taut::analysis
