#include "base/parallel.hpp"

#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/parallel_pipeline.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <vector>

#include "base/threads.hpp"

namespace taut {

// Exceptions are caught here because TBB would also cancel the nested loops of the other calls. Those loops
// would return as if they had finished, and their partial results could be cached.
void parallel_for(std::size_t count, const std::function<void(std::size_t index)>& work) {
  if (count == 1) {
    work(0);
    return;
  }
  std::atomic<bool> failed = false;
  std::exception_ptr failure;
  tbb::parallel_for(std::size_t{0}, count, [&](std::size_t index) {
    try {
      if (!failed) {
        work(index);
      }
    } catch (...) {
      if (!failed.exchange(true)) {
        failure = std::current_exception();
      }
    }
  });
  if (failure) {
    std::rethrow_exception(failure);
  }
}

void parallel_for(std::size_t count, unsigned threads, const std::function<void(std::size_t index)>& work) {
  with_threads(count > 1 ? threads : 0, [&] { parallel_for(count, work); });
}

void encode_in_order(std::size_t count, unsigned threads,
                     const std::function<std::string_view(std::size_t, std::string& scratch)>& encode,
                     const std::function<void(std::string_view)>& emit) {
  // More pieces than this would only wait for the one thread that emits.
  constexpr unsigned kMostInFlight = 32;
  std::vector<std::string> scratch(std::min(2 * thread_count(threads), kMostInFlight));
  std::size_t next = 0;
  const auto number = [&](tbb::flow_control& flow) {
    if (next == count) {
      flow.stop();
    }
    return next++;
  };
  const auto encode_one = [&](std::size_t index) { return encode(index, scratch[index % scratch.size()]); };
  with_threads(threads, [&] {
    using tbb::filter_mode;
    tbb::parallel_pipeline(
        scratch.size(),
        tbb::make_filter<void, std::size_t>(filter_mode::serial_in_order, number) &
            tbb::make_filter<std::size_t, std::string_view>(filter_mode::parallel, encode_one) &
            tbb::make_filter<std::string_view, void>(filter_mode::serial_in_order, emit));
  });
}

}  // namespace taut
