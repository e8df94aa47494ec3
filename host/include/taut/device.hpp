#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace taut {

/// Where samples are computed.
struct Device {
  enum class Kind : std::uint8_t {
    automatic,  ///< A GPU where that should pay, and the CPU otherwise or if the GPU fails.
    cpu,
    cuda,  ///< With no usable GPU this is a DeviceError, never a silent run on the CPU.
  };
  static constexpr int all = -1;

  Kind kind = Kind::automatic;
  int index = 0;  ///< Which GPU, or `all`.

  static constexpr Device cpu() { return {Kind::cpu, 0}; }
  static constexpr Device cuda(int index = 0) { return {Kind::cuda, index}; }
  /// From "auto", "cpu", "cuda", "cuda:N" or "cuda:all".
  static Device parse(std::string_view text);

  /// What `parse` reads.
  [[nodiscard]] std::string name() const;
  bool operator==(const Device&) const = default;
};

struct DeviceInfo {
  Device device;
  std::string model;         ///< The processor's own name.
  std::string architecture;  ///< The SIMD target in use ("AVX2"), or the GPU's ("sm_80").
  unsigned processors = 0;   ///< Threads, or multiprocessors.
  std::size_t memory = 0;    ///< Bytes.
};

struct DeviceList {
  std::vector<DeviceInfo> devices;  ///< The CPU, then each GPU.
  std::string why_no_gpu;           ///< Empty if there is one.
};

DeviceList list_devices();

/// The release, as "major.minor.patch".
std::string_view version();

}  // namespace taut
