#include <cuda_runtime.h>

#include "engine/evaluator/agreement.hpp"
#include "taut/device_stream.hpp"

namespace taut::test {
namespace {

template <class T>
__global__ void take_each(Evaluator<T> e, Evaluation<T>* evaluations, unsigned count) {
  if (const unsigned index = blockIdx.x * blockDim.x + threadIdx.x; index < count) {
    evaluations[index].take(e);
  }
}

template <class T>
void evaluate_in_kernel(const Surface& surface, std::vector<Evaluation<T>>& evaluations) {
  const DeviceStream stream(Device::cuda(0));
  const auto count = static_cast<unsigned>(evaluations.size());
  const std::size_t bytes = count * sizeof(Evaluation<T>);
  const std::shared_ptr<void> memory = stream.allocate(bytes);
  stream.copy(memory.get(), evaluations.data(), bytes);
  take_each<<<count / 32 + 1, 32, 0, static_cast<cudaStream_t>(stream.handle())>>>(
      surface.evaluator<T>(Device::cuda(0)), static_cast<Evaluation<T>*>(memory.get()), count);
  ASSERT_EQ(cudaGetLastError(), cudaSuccess);
  stream.copy(evaluations.data(), memory.get(), bytes);
  stream.wait();
}

TEST(EvaluatorInKernel, GivesTheSamplesOfEveryScheme) {
  if (const std::string why = list_devices().why_no_gpu; !why.empty()) {
    GTEST_SKIP() << why;
  }
  expect_samples_of_every_scheme<double>(evaluate_in_kernel<double>);
  expect_samples_of_every_scheme<float>(evaluate_in_kernel<float>);
}

}  // namespace
}  // namespace taut::test
