// The CPU back end. Every call spreads over the threads of the current oneTBB arena, and its result does not
// depend on how many there are.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <utility>

#include "core/grid_job.hpp"
#include "core/point.hpp"
#include "core/stats.hpp"

namespace taut::kernels::cpu {

template <class T>
void sample(std::span<const GridJob<T>> jobs);

template <class T>
void sample(std::span<const PointJob<T>> jobs);

template <class T>
Tally<double> tally(const TallyJob<T>& job);

/// The least and the greatest finite number; infinity and its negative if there is none.
template <class T>
std::pair<T, T> finite_range(std::span<const T> numbers);

enum class FillMethod : std::uint8_t { library, stores, streaming_stores, prefetched_stores };

/// The yardstick of speed: writes the memory, which is aligned to a cache line, and computes nothing.
void fill(std::span<std::byte> memory, FillMethod method);

/// The instruction set that run-time dispatch has chosen.
std::string_view simd_target();

}  // namespace taut::kernels::cpu
