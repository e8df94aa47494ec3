// The limit on the threads that one call may use.
#pragma once

#include <oneapi/tbb/task_arena.h>

namespace taut {

/// How many threads a call that allows `threads` gets; 0 allows all of them.
inline unsigned thread_count(unsigned threads) {
  const auto most = static_cast<unsigned>(tbb::this_task_arena::max_concurrency());
  return threads == 0 || threads > most ? most : threads;
}

/// Returns `work()`, whose parallel loops use no more threads than that.
template <class Work>
decltype(auto) with_threads(unsigned threads, Work work) {
  if (thread_count(threads) == thread_count(0)) {
    return work();
  }
  return tbb::task_arena(static_cast<int>(threads)).execute(work);
}

}  // namespace taut
