// Shares scattered points among the threads.
#include <oneapi/tbb/blocked_range.h>
#include <oneapi/tbb/parallel_for.h>

#include "core/assert.hpp"
#include "core/forms/choose.hpp"
#include "cpu/kernels.hpp"
#include "cpu/scattered/node_patch.hpp"
#include "cpu/scattered/points.hpp"

namespace taut::kernels::cpu {
namespace {

template <class T>
class BatchedSampler final : public Sampler<T> {
 public:
  explicit BatchedSampler(std::span<const PointJob<T>> jobs) : jobs_(jobs.begin(), jobs.end()) {}

  void sample(const Block& block, const Targets<T>& targets) const override {
    TAUT_ASSERT(block.rows == 1 && block.surface + block.surfaces <= jobs_.size());
    tbb::parallel_for(block.surface, block.surface + block.surfaces, [&](std::size_t surface) {
      const PointJob<T>& job = jobs_[surface];
      TAUT_ASSERT(job.form->layout == NetLayout::rows ||
                  (job.form->layout == NetLayout::nodes && targets.wanted() == 1U << kValue));
      const FormView<T> form = job.form->view();
      const PointBlock<T> points{form, job.form->layout, job.points.from(block.column),
                                 targets.from(surface - block.surface, 0, form.dimension),
                                 scalar_kernel(form, targets.wanted())};
      tbb::parallel_for(tbb::blocked_range<std::size_t>(0, block.columns, 4096), [&](const auto& some) {
        if (points.layout == NetLayout::nodes) {
          sample_node_heights(points, some.begin(), some.end());
        } else {
          sample_points(points, some.begin(), some.end());
        }
      });
      if (job.trim != nullptr) {
        apply_trim({job.trim->view(kInHostMemory), false, job.points.x, job.points.y, form.dimension}, block,
                   points.targets);
      }
    });
  }

 private:
  std::vector<PointJob<T>> jobs_;
};

}  // namespace

template <class T>
ScalarKernel<T> scalar_kernel(const FormView<T>& form, FieldSet fields) {
  return choose_point_kernel(
      form, fields, [](auto n, auto dim, auto capacity) { return &sample_point<n, dim, capacity, T>; });
}

template <class T>
void PointBlock<T>::redo(std::size_t index, const Targets<T>& to, std::size_t column) const {
  if (points.refuse_outside && points.is_outside(form.x, form.y, index)) {
    throw PointOutside();
  }
  const SpanCoord x = points.find(form.x, points.x, index);
  const SpanCoord y = points.find(form.y, points.y, index);
  if (layout == NetLayout::rows) {
    kernel(form, x, y, to.wanted(), to, 0, column);
    return;
  }
  NodePatch<T> patch(form, x.span, y.span);
  for (int j = 0; j < patch.rows(); ++j) {
    const T* node = node_at(form, patch.first_column(), patch.first_row() + j);
    for (int i = 0; i < patch.columns(); ++i, node += 4) {
      patch.set(i, j, {node[0], node[1], node[2], node[3]});
    }
  }
  kernel(patch.view(), patch.x(x), patch.y(y), to.wanted(), to, 0, column);
}

template <class T>
std::unique_ptr<Sampler<T>> make_sampler(std::span<const PointJob<T>> jobs, FieldSet /*fields*/) {
  return std::make_unique<BatchedSampler<T>>(jobs);
}

template ScalarKernel<float> scalar_kernel(const FormView<float>&, FieldSet);
template ScalarKernel<double> scalar_kernel(const FormView<double>&, FieldSet);
template struct PointBlock<float>;
template struct PointBlock<double>;
template std::unique_ptr<Sampler<float>> make_sampler(std::span<const PointJob<float>>, FieldSet);
template std::unique_ptr<Sampler<double>> make_sampler(std::span<const PointJob<double>>, FieldSet);

}  // namespace taut::kernels::cpu
