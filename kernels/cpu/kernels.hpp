// The parts that backend.cpp puts together.
#pragma once

#include <memory>
#include <span>
#include <utility>

#include "core/jobs/backend.hpp"

namespace taut::kernels::cpu {

template <class T>
std::unique_ptr<GridSampler<T>> make_sampler(std::span<const GridJob<T>> jobs, FieldSet fields);
template <class T>
std::unique_ptr<Sampler<T>> make_sampler(std::span<const PointJob<T>> jobs, FieldSet fields);

/// Does a block's samples on the sites again, one at a time.
template <class T>
void fix_up(const Form<T>& form, const FixupTable& fixups, const Block& block, const Targets<T>& targets);
/// Blanks those of a block's samples that the trim cuts away.
template <class T>
void apply_trim(const TrimJob& job, const Block& block, const Targets<T>& targets);

template <class T>
std::vector<Stats<double>> reduce(std::span<const StatsJob<T>> jobs);

/// The least and the greatest finite number; infinity and its negative if there is none.
template <class T>
std::pair<T, T> finite_range(std::span<const T> numbers);

}  // namespace taut::kernels::cpu
