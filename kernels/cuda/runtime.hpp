// The CUDA runtime, with every call checked.
#pragma once

#include <cuda_runtime_api.h>

#include <algorithm>
#include <cstddef>
#include <map>
#include <vector>

#include "cuda/queue.hpp"

namespace taut::kernels::cuda {

/// Throws a Failure that says what was being done, and leaves no error behind for the caller's own CUDA code.
void check(cudaError_t status, const char* doing);

/// A kernel takes an array of jobs, and the row of blocks blockIdx.y works on one of them.
template <class Job>
struct Launch {
  void (*kernel)(const Job* jobs) = nullptr;
  unsigned threads = 0;  ///< In a block.
  std::size_t blocks = 0;
};

void launch(const void* kernel, dim3 blocks, unsigned threads, const void* jobs, cudaStream_t stream);

/// Gathers jobs, so that all those which want the same kernel share a launch.
template <class Job>
class Batch {
 public:
  void add(const Launch<Job>& shape, const Job& job) {
    if (shape.blocks == 0) {
      return;
    }
    Group& group = groups_[reinterpret_cast<const void*>(shape.kernel)];
    group.threads = shape.threads;
    group.blocks = std::max(group.blocks, shape.blocks);
    group.jobs.push_back(job);
  }

  void launch_all(Queue& queue, cudaStream_t stream) const {
    constexpr std::size_t kMostRows = 65535;
    for (const auto& [kernel, group] : groups_) {
      const Memory jobs = queue.stage(group.jobs.data(), group.jobs.size() * sizeof(Job));
      for (std::size_t first = 0; first < group.jobs.size(); first += kMostRows) {
        const dim3 blocks(group.blocks, std::min(kMostRows, group.jobs.size() - first));
        launch(kernel, blocks, group.threads, static_cast<const Job*>(jobs.get()) + first, stream);
      }
    }
  }

 private:
  struct Group {
    unsigned threads = 0;
    std::size_t blocks = 0;
    std::vector<Job> jobs;
  };

  std::map<const void*, Group> groups_;
};

}  // namespace taut::kernels::cuda
