#include "scene/build_cache.hpp"

#include <oneapi/tbb/task_arena.h>

#include <algorithm>

namespace taut::scheme {
namespace {

/// Arrays are not read: they are the same if they share their numbers.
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

BuildCache::Thing BuildCache::fetch(std::type_index place, const Scene& inputs,
                                    const std::function<Thing()>& make) {
  std::shared_ptr<Place> found;
  {
    const std::scoped_lock lock(mutex_);
    std::shared_ptr<Place>& held = places_[place];
    if (!held || !same_inputs(held->inputs, inputs)) {
      held = std::make_shared<Place>();
      held->inputs = inputs;
    }
    found = held;
  }
  const std::scoped_lock lock(found->mutex);
  if (!found->thing) {
    // Isolated, so that a thread that waits in there takes up no other setting, which would want this lock.
    found->thing = tbb::this_task_arena::isolate(make);
  }
  return found->thing;
}

}  // namespace taut::scheme
