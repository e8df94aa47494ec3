#include "cpu/simd_limit.hpp"

#include <hwy/targets.h>

#include <cstdlib>
#include <stdexcept>
#include <string_view>

namespace taut::kernels::cpu {
namespace {

/// Returns whether the setting was understood.
bool apply_simd_limit() noexcept {
  const char* setting = std::getenv("TAUT_SIMD");  // NOLINT(concurrency-mt-unsafe)
  const std::string_view name = setting == nullptr ? "" : setting;
  if (name == "avx2") {
    hwy::DisableTargets(HWY_AVX2 - 1);  // Highway gives wider targets lower bits.
  } else if (name == "scalar") {
    hwy::DisableTargets(~(HWY_EMU128 | HWY_SCALAR));
  } else {
    return name.empty() || name == "avx512";
  }
  return true;
}

const bool kSimdLimitUnderstood = apply_simd_limit();

}  // namespace

void check_simd_limit() {
  if (!kSimdLimitUnderstood) {
    throw std::invalid_argument("TAUT_SIMD, in the environment, takes avx512, avx2 or scalar");
  }
}

}  // namespace taut::kernels::cpu
