// Evaluates two surfaces inside this program's own kernel: it finds how far a NURBS roof stays above the
// ground.
#include <cuda_runtime.h>

#include <algorithm>
#include <cstdio>
#include <stdexcept>
#include <vector>

#include "taut/evaluator.hpp"

constexpr int kSide = 33;

void check(cudaError_t status) {
  if (status != cudaSuccess) {
    throw std::runtime_error(cudaGetErrorString(status));
  }
}

/// A thread takes a point of the roof.
__global__ void find_headroom(taut::Evaluator<float> roof, taut::Evaluator<float> ground, float* headroom) {
  const taut::Vector3<float> p = roof.point(threadIdx.x / (kSide - 1.0), blockIdx.x / (kSide - 1.0));
  headroom[blockIdx.x * kSide + threadIdx.x] = p.z - ground.height(p.x, p.y);
}

int main() try {
  // A hill that is 2 high at (1, 1).
  const taut::Surface ground(taut::Array(std::vector<double>{0, 0, 0, 0, 2, 0, 0, 0, 0}, {3, 3}));
  // One rational bicubic patch over it, with its eaves at 3 and its middle at 3.36.
  std::vector<double> points;
  std::vector<double> weights;
  for (int row = 0; row < 4; ++row) {
    for (int column = 0; column < 4; ++column) {
      const bool inner = row % 3 != 0 && column % 3 != 0;
      points.insert(points.end(), {column / 1.5, row / 1.5, inner ? 3.5 : 3.0});
      weights.push_back(inner ? 2 : 1);
    }
  }
  const taut::Surface roof(taut::Scene{{"scheme", "nurbs"},
                                       {"points", taut::Array(points, {4, 4, 3})},
                                       {"weights", taut::Array(weights, {4, 4})}});

  std::vector<float> headroom(kSide * kSide);
  const std::size_t bytes = headroom.size() * sizeof(float);
  float* on_gpu = nullptr;
  check(cudaMalloc(&on_gpu, bytes));
  // The surfaces must live until the kernel has finished.
  const taut::Device gpu = taut::Device::cuda(0);
  find_headroom<<<kSide, kSide>>>(roof.evaluator<float>(gpu), ground.evaluator<float>(gpu), on_gpu);
  check(cudaGetLastError());
  check(cudaMemcpy(headroom.data(), on_gpu, bytes, cudaMemcpyDeviceToHost));
  check(cudaFree(on_gpu));
  std::printf("the least headroom is %.2f\n", *std::min_element(headroom.begin(), headroom.end()));
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
