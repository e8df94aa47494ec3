#include "scene/build_cache.hpp"

#include <oneapi/tbb/task_arena.h>

#include <algorithm>

namespace taut::scheme {
namespace {

/// Arrays are compared by address, shape and strides, not by content.
bool same_inputs(const Scene& a, const Scene& b) {
  const auto same = [](const Value& x, const Value& y) {
    if (const Array* numbers = x.numbers(); numbers != nullptr && y.numbers() != nullptr) {
      const Array& others = *y.numbers();
      return numbers->shape() == others.shape() &&
             (numbers->rank() == 0
                  ? (*numbers)() == others()
                  : numbers->data() == others.data() && numbers->strides() == others.strides());
    }
    if (x.scenes() != nullptr && y.scenes() != nullptr) {
      return std::ranges::equal(*x.scenes(), *y.scenes(), same_inputs);
    }
    return (x.text() != nullptr && y.text() != nullptr && *x.text() == *y.text()) ||
           (x.flag() != nullptr && y.flag() != nullptr && *x.flag() == *y.flag());
  };
  return std::ranges::equal(a.entries(), b.entries(), [&](const Scene::Entry& x, const Scene::Entry& y) {
    return x.first == y.first && same(x.second, y.second);
  });
}

}  // namespace

BuildCache::CachedObject BuildCache::fetch(std::type_index slot, const Scene& inputs,
                                           const std::function<CachedObject()>& make) {
  std::shared_ptr<CacheSlot> found;
  {
    const std::scoped_lock lock(mutex_);
    std::shared_ptr<CacheSlot>& held = slots_[slot];
    if (!held || !same_inputs(held->inputs, inputs)) {
      held = std::make_shared<CacheSlot>();
      held->inputs = inputs;
    }
    found = held;
  }
  const std::scoped_lock lock(found->mutex);
  if (!found->object) {
    // Isolated, so that a thread that waits inside `make` cannot steal a task that needs this lock.
    found->object = tbb::this_task_arena::isolate(make);
  }
  return found->object;
}

}  // namespace taut::scheme
