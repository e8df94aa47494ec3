// Shares scattered points and fix-ups among the threads.
#include <oneapi/tbb/blocked_range.h>
#include <oneapi/tbb/parallel_for.h>

#include "core/assert.hpp"
#include "core/forms/choose.hpp"
#include "cpu/kernels.hpp"
#include "cpu/scattered/points.hpp"

namespace taut::kernels::cpu {
namespace {

template <class T>
ScalarKernel<T> scalar_kernel(const FormView<T>& form, FieldSet fields) {
  return choose_point_kernel(
      form, fields, [](auto n, auto dim, auto capacity) { return &sample_point<n, dim, capacity, T>; });
}

template <class T>
class BatchedSampler final : public Sampler<T> {
 public:
  explicit BatchedSampler(std::span<const PointJob<T>> jobs) : jobs_(jobs.begin(), jobs.end()) {}

  void sample(const Block& block, const Targets<T>& targets) const override {
    TAUT_ASSERT(block.rows == 1 && block.surface + block.surfaces <= jobs_.size());
    tbb::parallel_for(block.surface, block.surface + block.surfaces, [&](std::size_t surface) {
      const PointJob<T>& job = jobs_[surface];
      const FormView<T> form = job.form->view();
      const PointBlock<T> points{form, job.points.from(block.column),
                                 targets.from(surface - block.surface, 0, form.dimension),
                                 scalar_kernel(form, targets.wanted())};
      tbb::parallel_for(tbb::blocked_range<std::size_t>(0, block.columns, 4096),
                        [&](const auto& some) { sample_points(points, some.begin(), some.end()); });
      if (job.trim != nullptr) {
        apply_trim({job.trim->view(kInHostMemory), false, job.points.x, job.points.y, job.points.stride,
                    form.dimension},
                   block, points.targets);
      }
    });
  }

 private:
  std::vector<PointJob<T>> jobs_;
};

}  // namespace

template <class T>
std::unique_ptr<Sampler<T>> make_sampler(std::span<const PointJob<T>> jobs, FieldSet /*fields*/) {
  return std::make_unique<BatchedSampler<T>>(jobs);
}

template <class T>
void fix_up(const FormView<T>& form, const FixupTable& fixups, const Block& block,
            const Targets<T>& targets) {
  const FixupView near = fixups.near_rows(block.row, block.rows);
  const FieldSet wanted = targets.wanted();
  const ScalarKernel<T> kernel = scalar_kernel(form, wanted);
  tbb::parallel_for(tbb::blocked_range<std::size_t>(0, near.count, 256), [&](const auto& sites) {
    for (std::size_t site = sites.begin(); site < sites.end(); ++site) {
      near.for_each_sample(site, block, 0, 1, [&](std::size_t row, std::size_t column) {
        kernel(form, near.x.coords[column], near.y.coords[row], wanted, targets, row - block.row,
               column - block.column);
      });
    }
  });
}

template std::unique_ptr<Sampler<float>> make_sampler(std::span<const PointJob<float>>, FieldSet);
template std::unique_ptr<Sampler<double>> make_sampler(std::span<const PointJob<double>>, FieldSet);
template void fix_up(const FormView<float>&, const FixupTable&, const Block&, const Targets<float>&);
template void fix_up(const FormView<double>&, const FixupTable&, const Block&, const Targets<double>&);

}  // namespace taut::kernels::cpu
