#include "schemes/parallel.hpp"

#include <oneapi/tbb/parallel_for.h>

namespace taut::scheme {

void in_parallel(int count, const std::function<void(int index)>& work) { tbb::parallel_for(0, count, work); }

}  // namespace taut::scheme
