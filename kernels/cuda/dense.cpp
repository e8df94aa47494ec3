// The host's share of dense sampling on a GPU.
#include <oneapi/tbb/parallel_for.h>

#include <array>
#include <cstring>

#include "cuda/kernels.hpp"

namespace taut::kernels::cuda {
namespace {

template <class T>
struct Planned {
  Request<T> request;
  bool lean = false;
  std::array<Table<T>, 2> x;
  std::array<Table<T>, 2> y;
};

template <class T>
Planned<T> plan_for_gpu(const GridJob<T>& job) {
  Planned<T> planned{plan(job)};
  planned.lean = suits_value_kernel(job.view, planned.request);
  if (!planned.lean) {
    planned.request = {job.targets.order(), 0, 0, job.view.low, job.view.high, job.targets};
  }
  const Request<T>& request = planned.request;
  const Form<T>& form = *job.form;
  for (int k = 0; k < (form.overlay ? 2 : 1); ++k) {
    const Layer<T>& layer = k == 1 && form.overlay ? *form.overlay : form.base;
    planned.x[k] =
        tabulate<T>(form.x, layer.x(), job.x, request.order + request.shift_x, TableLayout::records);
    planned.y[k] =
        tabulate<T>(form.y, layer.y(), job.y, request.order + request.shift_y, TableLayout::records);
  }
  return planned;
}

/// Arrays laid end to end, so that one copy takes them all.
class Parcel {
 public:
  /// Sets `pointer`, when the parcel is sent, to where the array has arrived.
  template <class Array, class Number>
  void add(const Array& array, const Number*& pointer) {
    constexpr std::size_t kSector = 32;
    const std::size_t start = round_up(bytes_.size(), kSector);
    const auto* from = reinterpret_cast<const std::byte*>(array.data());
    bytes_.resize(start);
    bytes_.insert(bytes_.end(), from, from + array.size() * sizeof(Number));
    arrivals_.emplace_back([start, &pointer](const std::byte* base) {
      pointer = reinterpret_cast<const Number*>(base + start);
    });
  }

  template <class T>
  void add(const Table<T>& table, TableView<T>& view) {
    view.record = table.record;
    add(table.numbers, view.numbers);
    add(table.stretches, view.stretches);
    add(table.stretch_of, view.stretch_of);
  }

  [[nodiscard]] Memory send(Queue& queue) const {
    Memory memory = queue.stage(bytes_.data(), bytes_.size());
    for (const auto& arrive : arrivals_) {
      arrive(static_cast<const std::byte*>(memory.get()));
    }
    return memory;
  }

 private:
  std::vector<std::byte> bytes_;
  std::vector<std::function<void(const std::byte*)>> arrivals_;
};

}  // namespace

template <class T>
void sample_dense(std::span<const GridJob<T>> jobs, Queue& queue, cudaStream_t stream) {
  std::vector<Planned<T>> plans(jobs.size());
  tbb::parallel_for(std::size_t{0}, jobs.size(), [&](std::size_t k) { plans[k] = plan_for_gpu(jobs[k]); });

  std::vector<DenseJob<T>> dense(jobs.size());
  Parcel parcel;
  for (std::size_t k = 0; k < jobs.size(); ++k) {
    const Request<T>& request = plans[k].request;
    dense[k] = {jobs[k].view, request, request.targets.wanted(), static_cast<int>(jobs[k].x.size()),
                static_cast<int>(jobs[k].y.size())};
    for (int layer = 0; layer < (jobs[k].form->overlay ? 2 : 1); ++layer) {
      parcel.add(plans[k].x[layer], dense[k].x[layer]);
      parcel.add(plans[k].y[layer], dense[k].y[layer]);
    }
  }
  const Memory tables = parcel.send(queue);

  Batch<DenseJob<T>> batch;
  for (std::size_t k = 0; k < jobs.size(); ++k) {
    batch.add(plans[k].lean ? value_launch(dense[k]) : jet_launch(dense[k]), dense[k]);
  }
  batch.launch_all(queue, stream);
}

template void sample_dense(std::span<const GridJob<float>>, Queue&, cudaStream_t);
template void sample_dense(std::span<const GridJob<double>>, Queue&, cudaStream_t);

}  // namespace taut::kernels::cuda
