#pragma once

#include <cstddef>
#include <span>

#include "engine/typed_plan.hpp"

namespace taut::engine {

/// Samples a plan of `surface` from each of `count` sets of other values in turn, as Plan::sample_stack does.
template <class T, class Number>
Device sample_stack(const TypedPlan<T>& plan, const Surface& surface, std::size_t count,
                    std::span<const Number> values, std::span<const Output> outputs);

}  // namespace taut::engine
