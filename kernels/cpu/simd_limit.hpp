// TAUT_SIMD in the environment names the widest instruction set that the kernels may use, so that one machine
// can time several. It is read once, as the library loads.
#pragma once

namespace taut::kernels::cpu {

/// Throws if TAUT_SIMD names no instruction set, which could not be reported while loading.
void check_simd_limit();

}  // namespace taut::kernels::cpu
