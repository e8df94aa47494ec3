// Stands for the CUDA back end in a build without it.
#include "cuda/queue.hpp"

namespace taut::kernels::cuda {
namespace {

[[noreturn]] void refuse() {
  throw DeviceFailure("this build of taut has no CUDA back end; build it with the CUDA toolkit");
}

}  // namespace

int count_gpus() { refuse(); }
Gpu describe(int /*gpu*/) { refuse(); }
std::optional<int> gpu_reaching(const void* /*address*/) { refuse(); }
std::unique_ptr<Queue> open_queue(int /*gpu*/) { refuse(); }
std::unique_ptr<Queue> open_queue(int /*gpu*/, void* /*stream*/) { refuse(); }

}  // namespace taut::kernels::cuda
