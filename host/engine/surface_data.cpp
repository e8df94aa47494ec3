#include "engine/surface_data.hpp"

#include <fmt/format.h>
#include <oneapi/tbb/task_arena.h>

#include <type_traits>
#include <utility>

#include "cuda/queue.hpp"
#include "schemes/splines/trim.hpp"

namespace taut::engine {
namespace {

using namespace kernels;

/// Fills an empty slot. Isolation keeps a thread that waits inside `make` from taking up other work, which
/// might want the same lock.
template <class Value, class Make>
const Value& once(std::recursive_mutex& mutex, std::optional<Value>& slot, Make make) {
  const std::scoped_lock lock(mutex);
  if (!slot) {
    tbb::this_task_arena::isolate([&] { slot.emplace(make()); });
  }
  return *slot;
}

/// Copies all of a form's arrays into one allocation.
template <class T>
FormView<T> upload(const Form<T>& form, cuda::Queue& queue, cuda::Memory& memory) {
  constexpr std::size_t kAlignment = 32;
  const auto bytes_of = [](const auto& array) { return array.size() * sizeof(*array.data()); };
  std::size_t size = 0;
  form.view([&](const auto& array) {
    size += round_up(bytes_of(array), kAlignment);
    return array.data();
  });
  memory = queue.allocate(size);
  auto* next = static_cast<std::byte*>(memory.get());
  const FormView<T> view = form.view([&](const auto& array) -> decltype(array.data()) {
    if (array.data() == nullptr) {
      return nullptr;
    }
    queue.copy(next, array.data(), bytes_of(array));
    return reinterpret_cast<decltype(array.data())>(
        std::exchange(next, next + round_up(bytes_of(array), kAlignment)));
  });
  queue.wait();  // Other streams will use it.
  return view;
}

}  // namespace

SurfaceData::SurfaceData(Scene scene, std::shared_ptr<scheme::BuildCache> shelf)
    : scene_(std::move(scene)),
      model_(scheme::build_model(scene_, std::move(shelf))),
      georeference_(scene_, extent(Axis::x), extent(Axis::y), info().dimension == 1 && !info().is_curve()) {}

template <class T>
const Form<T>& SurfaceData::form() const {
  return once(cache<T>().mutex, cache<T>().form, [this] {
    if constexpr (std::is_same_v<T, double>) {
      return model_.f64();
    } else {
      // Differences and slopes need some room above the data.
      if (constexpr double kLargest = 1e36; info().bounds.magnitude() > kLargest) {
        throw Error(fmt::format(
            "the data reaches {:g}, and f32 serves up to {:g}; use f64, or make it missing if it marks a gap",
            info().bounds.magnitude(), kLargest));
      }
      return model_.f32();
    }
  });
}

template <class T>
FormView<T> SurfaceData::view(cuda::Queue* queue) const {
  if (queue == nullptr) {
    return form<T>().view();
  }
  const std::scoped_lock lock(cache<T>().mutex);
  auto& residents = cache<T>().residents;
  if (!residents.contains(queue->gpu())) {
    Resident<T> resident;
    resident.view = upload(form<T>(), *queue, resident.memory);
    residents.emplace(queue->gpu(), std::move(resident));
  }
  return residents.at(queue->gpu()).view;
}

template <class T>
std::span<const Seam> SurfaceData::rims() const {
  return once(cache<T>().mutex, cache<T>().rims, [this] { return rims_of_holes(form<T>()); });
}

template <class T>
std::span<const Seam> SurfaceData::poles() const {
  return once(cache<T>().mutex, cache<T>().poles, [this] { return collapsed_edges(form<T>()); });
}

const TrimTable& SurfaceData::trim_table() const {
  return once(trim_mutex_, trim_table_, [this] {
    const auto axis = [](Interval ends) { return TrimAxis{ends.from, 1 / (ends.to - ends.from)}; };
    return TrimTable(trim()->polygons(kTrimTolerance), axis(extent(Axis::x)), axis(extent(Axis::y)));
  });
}

template const Form<float>& SurfaceData::form() const;
template const Form<double>& SurfaceData::form() const;
template FormView<float> SurfaceData::view(cuda::Queue*) const;
template FormView<double> SurfaceData::view(cuda::Queue*) const;
template std::span<const Seam> SurfaceData::rims<float>() const;
template std::span<const Seam> SurfaceData::rims<double>() const;
template std::span<const Seam> SurfaceData::poles<float>() const;
template std::span<const Seam> SurfaceData::poles<double>() const;

}  // namespace taut::engine
