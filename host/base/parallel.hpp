// Parallel loops. oneTBB's templates take seconds to compile, so they are compiled once, behind these.
#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <string_view>

namespace taut {

/// Calls `work` for each index below `count`, from many threads at once. After a call throws, no more start,
/// and those under way run to their ends.
void parallel_for(std::size_t count, const std::function<void(std::size_t index)>& work);
/// The same on at most `threads` threads, or on all of them if that is 0.
void parallel_for(std::size_t count, unsigned threads, const std::function<void(std::size_t index)>& work);

/// Calls `encode` in parallel for each index below `count`, and `emit` with each result in order. `encode`
/// returns a view into `scratch`, a buffer that is reused without being cleared.
void encode_in_order(std::size_t count, unsigned threads,
                     const std::function<std::string_view(std::size_t, std::string& scratch)>& encode,
                     const std::function<void(std::string_view)>& emit);

}  // namespace taut
