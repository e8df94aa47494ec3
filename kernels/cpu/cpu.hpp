// The CPU back end. Every call spreads over the threads of the current oneTBB arena, and its result does not
// depend on how many there are.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

#include "core/jobs/backend.hpp"

namespace taut::kernels::cpu {

/// It has no state.
Backend& backend();

enum class FillMethod : std::uint8_t { library, stores, streaming_stores, prefetched_stores };

/// The baseline for benchmarks: writes the memory, which is aligned to a cache line, and computes nothing.
void fill(std::span<std::byte> memory, FillMethod method);

/// The instruction set that run-time dispatch has chosen.
std::string_view simd_target();

}  // namespace taut::kernels::cpu
