// Every kernel takes an array of jobs, and the row of thread blocks blockIdx.y works on one of them. Jobs
// stay on the GPU from one call to the next. What changes, the block and its targets, is the launch's
// argument.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

#include "core/blocks.hpp"
#include "cuda/runtime.hpp"
#include "cuda/upload.hpp"

namespace taut::kernels::cuda {

constexpr int kWarp = 32;

template <class T>
struct Call {
  Block block;
  Targets<T> targets;

  /// The row of the targets that takes this row of a surface.
  [[nodiscard]] TAUT_HOST_DEVICE std::size_t target_row(std::size_t surface, std::size_t row) const {
    return (surface - block.surface) * block.rows + row - block.row;
  }
};

template <class T>
Call(Block, Targets<T>) -> Call<T>;

/// How a kernel's warps cover a block of samples: each takes a rectangle.
struct WarpLayout {
  int warps_a_block;
  int numbers_a_warp = kWarp;  ///< Of one row.
  int rows_a_warp = 1;
  int numbers_a_sample = 1;

  /// Including the idle ones of the last thread block.
  [[nodiscard]] std::size_t warps_for(const Block& block) const {
    const std::size_t warps = divide_up<std::size_t>(block.columns * numbers_a_sample, numbers_a_warp) *
                              divide_up<std::size_t>(block.rows, rows_a_warp);
    return round_up<std::size_t>(warps, warps_a_block);
  }
};

struct Kernel {
  template <class Job, class... MaybeCall>
  Kernel(void (*function)(const Job*, MaybeCall...), WarpLayout its_layout)
      : entry(reinterpret_cast<const void*>(function)), layout(its_layout) {}

  const void* entry;
  WarpLayout layout;
};

/// `jobs` is in device memory. A kernel that takes no call ignores it.
template <class Job, class T>
void launch(Queue& queue, const Kernel& kernel, const Job* jobs, std::size_t count, std::size_t warps,
            Call<T> call) {
  constexpr std::size_t kMostRows = 65535;
  const CurrentGpu current(queue.gpu());
  for (std::size_t first = 0; first < count && warps > 0; first += kMostRows, jobs += kMostRows) {
    const dim3 blocks(warps / kernel.layout.warps_a_block, std::min(kMostRows, count - first));
    void* arguments[] = {&jobs, &call};
    check(cudaLaunchKernel(kernel.entry, blocks, dim3(kernel.layout.warps_a_block * kWarp), arguments, 0,
                           stream_of(queue)),
          "launching a kernel");
  }
}

/// For a job that runs once, and is in host memory.
template <class Job>
void launch_one(Queue& queue, const Kernel& kernel, const Job& job, const Block& extent) {
  launch(queue, kernel, queue.upload(std::span(&job, 1)).get(), 1, kernel.layout.warps_for(extent),
         Call<float>());
}

/// The jobs of one pass over many surfaces. Those that want the same kernel share a launch.
template <class Job>
class KernelPass {
 public:
  /// In the order of their `surface`.
  void add(const Kernel& kernel, const Job& job) {
    auto group =
        std::ranges::find(groups_, kernel.entry, [](const Group& other) { return other.kernel.entry; });
    if (group == groups_.end()) {
      group = groups_.insert(group, {kernel});
    }
    group->jobs.push_back(job);
  }

  void upload(UploadBatch& batch) {
    for (Group& group : groups_) {
      group.on_device = batch.append<Job>(group.jobs);
    }
  }

  /// Runs the jobs of the block's surfaces. `extent(job)` is the block that a job's warps must cover, and
  /// `targets(job)` are those of every job that has its kernel.
  template <class Extent, class TargetsFor>
  void run(Queue& queue, const Block& block, Extent extent, TargetsFor targets) const {
    for (const Group& group : groups_) {
      const auto first = std::ranges::lower_bound(group.jobs, block.surface, {}, &Job::surface);
      const std::span jobs(
          first, std::ranges::lower_bound(group.jobs, block.surface + block.surfaces, {}, &Job::surface));
      std::size_t warps = 0;
      for (const Job& job : jobs) {
        warps = std::max(warps, group.kernel.layout.warps_for(extent(job)));
      }
      if (!jobs.empty()) {
        launch(queue, group.kernel, group.on_device + (first - group.jobs.begin()), jobs.size(), warps,
               Call{block, targets(jobs.front())});
      }
    }
  }

  template <class T>
  void run(Queue& queue, const Block& block, const Targets<T>& targets) const {
    run(
        queue, block, [&](const Job&) { return block; }, [&](const Job&) { return targets; });
  }

 private:
  struct Group {
    Kernel kernel;
    std::vector<Job> jobs;
    const Job* on_device = nullptr;
  };

  std::vector<Group> groups_;
};

}  // namespace taut::kernels::cuda
