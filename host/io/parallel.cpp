#include "io/parallel.hpp"

#include <tbb/info.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>

namespace taut::io {

void parallel_for(std::size_t count, unsigned threads, const std::function<void(std::size_t)>& work) {
  if (count == 1) {
    work(0);
    return;
  }
  const auto all = static_cast<unsigned>(tbb::info::default_concurrency());
  tbb::task_arena(static_cast<int>(threads == 0 ? all : std::min(threads, all))).execute([&] {
    tbb::parallel_for(std::size_t{0}, count, work);
  });
}

}  // namespace taut::io
