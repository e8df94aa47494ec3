#include "cuda/gpu_kernels.hpp"

#include <utility>

#include "core/assert.hpp"
#include "core/jobs/grid_tables.hpp"
#include "cuda/kernels.hpp"

namespace taut::kernels::cuda {
namespace {

template <class T>
DenseTables<T> add_tables(UploadBatch& batch, const std::array<LayerTables<T>, 2>& layers) {
  const auto add = [&batch](const BasisTable<T>* table) {
    return table == nullptr ? TableView<T>()
                            : TableView<T>{batch.add(table->numbers), batch.add(table->runs),
                                           batch.add(table->run_of), table->record};
  };
  return {{add(layers[0].x), add(layers[1].x)}, {add(layers[0].y), add(layers[1].y)}};
}

/// Grids on a GPU. A block takes a launch for each dense kernel that its surfaces need, and more only where
/// they have fix-ups or trims.
template <class T>
class ResidentGrids final : public GridSampler<T> {
 public:
  ResidentGrids(Queue& queue, std::span<const GridJob<T>> jobs, FieldSet fields, const ResidentGrids* earlier)
      : queue_(queue),
        fields_(fields),
        requests_(requests_for(jobs, fields)),
        tables_(jobs, requests_, TableLayout::records, earlier != nullptr ? &earlier->tables_ : nullptr) {
    if (earlier != nullptr && tables_.all_borrowed()) {
      placed_tables_ = earlier->placed_tables_;
      tables_memory_ = earlier->tables_memory_;
    } else {
      upload_tables(jobs.size());
    }
    upload_jobs(jobs);
  }

  [[nodiscard]] std::unique_ptr<GridSampler<T>> with_jobs(std::span<const GridJob<T>> jobs) const override {
    return std::make_unique<ResidentGrids>(queue_, jobs, fields_, this);
  }

  void sample(const Block& block, const Targets<T>& targets) const override {
    TAUT_ASSERT(targets.wanted() == fields_ && block.surface + block.surfaces <= requests_.size());
    dense_.run(
        queue_, block, [&](const DenseJob<T>&) { return block; },
        [&](const DenseJob<T>& job) { return job.request.route(targets); });
    fixups_.run(
        queue_, block, [](const FixupJob<T>& job) { return Block{.rows = job.fixups.count}; },
        [&](const FixupJob<T>&) { return targets; });
    trims_.run(queue_, block, targets);
  }

  [[nodiscard]] std::size_t device_bytes() const override {
    return tables_memory_.bytes + jobs_memory_.bytes;
  }

 private:
  static std::vector<Request<T>> requests_for(std::span<const GridJob<T>> jobs, FieldSet fields) {
    std::vector<Request<T>> requests(jobs.size());
    std::ranges::transform(jobs, requests.begin(), [fields](const GridJob<T>& job) {
      const FormView<T> form = job.form->view();
      const Request<T> cheapest = cheapest_request(form, fields);
      return suits_value_kernel(form, cheapest) ? cheapest : jet_request(form, highest_order(fields));
    });
    return requests;
  }

  void upload_tables(std::size_t jobs) {
    placed_tables_.resize(jobs);
    tables_memory_ = UploadBatch::send(queue_, [&](UploadBatch& batch) {
      for (std::size_t surface = 0; surface < jobs; ++surface) {
        placed_tables_[surface] = add_tables(batch, tables_[surface]);
      }
    });
  }

  void upload_jobs(std::span<const GridJob<T>> jobs) {
    std::vector<FixupTable> fixups;
    fixups.reserve(jobs.size());
    for (const GridJob<T>& job : jobs) {
      fixups.emplace_back(job.fixups, job.x, job.y);
    }
    jobs_memory_ = UploadBatch::send(queue_, [&](UploadBatch& batch) {
      dense_ = {};
      fixups_ = {};
      trims_ = {};
      for (std::size_t surface = 0; surface < jobs.size(); ++surface) {
        add_job(batch, surface, jobs[surface], fixups[surface]);
      }
      dense_.upload(batch);
      fixups_.upload(batch);
      trims_.upload(batch);
    });
  }

  void add_job(UploadBatch& batch, std::size_t surface, const GridJob<T>& job, const FixupTable& fixups) {
    const FormView<T> form = job.form->view(fixups.empty() ? batch.buffers_only() : batch.whole(*job.form));
    const Request<T>& request = requests_[surface];
    dense_.add(
        suits_value_kernel(form, request) ? value_kernel_for(form) : jet_kernel_for(form, request.order),
        {placed_tables_[surface], surface, form, request, fields_});
    if (!fixups.empty()) {
      fixups_.add(fixup_kernel_for(form, fields_), {surface, form, fields_, fixups.view(batch.tables())});
    }
    if (job.trim != nullptr) {
      trims_.add(trim_kernel<T>(),
                 {surface,
                  {job.trim->view(batch.tables()), true, PositionList(batch.add(job.offsets_x)),
                   PositionList(batch.add(job.offsets_y)), form.dimension}});
    }
  }

  Queue& queue_;
  FieldSet fields_;
  std::vector<Request<T>> requests_;
  GridTables<T> tables_;
  std::vector<DenseTables<T>> placed_tables_;
  UploadBatch::Sent tables_memory_;
  KernelPass<DenseJob<T>> dense_;
  KernelPass<FixupJob<T>> fixups_;
  KernelPass<SurfaceTrim> trims_;
  UploadBatch::Sent jobs_memory_;
};

template <class T>
class ResidentPoints final : public Sampler<T> {
 public:
  ResidentPoints(Queue& queue, std::span<const PointJob<T>> jobs, FieldSet fields) : queue_(queue) {
    for (const auto& [form, points, trim] : jobs) {
      if (points.refuse_outside) {
        to_check_.emplace_back(Domain(form->x.view()), points.x);
      }
      if (points.refuse_outside && points.y.first != nullptr) {
        to_check_.emplace_back(Domain(form->y.view()), points.y);
      }
    }
    memory_ = UploadBatch::send(queue, [&](UploadBatch& batch) {
      points_ = {};
      trims_ = {};
      for (std::size_t surface = 0; surface < jobs.size(); ++surface) {
        const auto& [host_form, points, trim] = jobs[surface];
        const FormView<T> form = host_form->view(batch.whole(*host_form));
        points_.add(point_kernel_for(form, fields), {surface, form, fields, points});
        if (trim != nullptr) {
          trims_.add(trim_kernel<T>(),
                     {surface, {trim->view(batch.tables()), false, points.x, points.y, form.dimension}});
        }
      }
      points_.upload(batch);
      trims_.upload(batch);
    });
  }

  void sample(const Block& block, const Targets<T>& targets) const override {
    TAUT_ASSERT(block.rows == 1);
    for (const auto& [domain, positions] : to_check_) {
      if (queue_.first_outside(domain, positions.from(block.column), block.columns) < block.columns) {
        throw PointOutside();
      }
    }
    points_.run(queue_, block, targets);
    trims_.run(queue_, block, targets);
  }

  [[nodiscard]] std::size_t device_bytes() const override { return memory_.bytes; }

 private:
  Queue& queue_;
  std::vector<std::pair<Domain, PositionList>> to_check_;
  KernelPass<ScatteredJob<T>> points_;
  KernelPass<SurfaceTrim> trims_;
  UploadBatch::Sent memory_;
};

}  // namespace

template <class T>
std::unique_ptr<GridSampler<T>> GpuKernels<T>::prepare(std::span<const GridJob<T>> jobs, FieldSet fields) {
  return std::make_unique<ResidentGrids<T>>(queue_, jobs, fields, nullptr);
}

template <class T>
std::unique_ptr<Sampler<T>> GpuKernels<T>::prepare(std::span<const PointJob<T>> jobs, FieldSet fields) {
  return std::make_unique<ResidentPoints<T>>(queue_, jobs, fields);
}

template <class T>
void GpuKernels<T>::convert(const MetricJob<T>& job) {
  launch_one(queue_, metric_kernel<T>(), job, {.rows = job.rows, .columns = job.columns});
}

template <class T>
Pending<std::vector<Stats<double>>> GpuKernels<T>::reduce(std::span<const StatsJob<T>> jobs) {
  std::vector<GridJob<T>> grids;
  std::vector<Request<T>> requests;
  std::vector<Kernel> kernels;
  PartialStats partials{.jobs = jobs.size()};
  for (const StatsJob<T>& job : jobs) {
    const FormView<T> form = grids.emplace_back(job.grid).form->view();
    requests.push_back(jet_request(form, order_needed(job.groups)));
    partials.warps += kernels.emplace_back(stats_kernel_for(form, job.groups)).layout.warps_for(job.block);
  }
  const GridTables<T> tables(grids, requests, TableLayout::records);
  partials.memory = queue_.borrow(kStatisticCount * partials.warps * sizeof(PartialStat) +
                                  partials.jobs * sizeof(Stats<double>));

  KernelPass<DenseStatsJob<T>> pass;
  const UploadBatch::Sent uploaded = UploadBatch::send(queue_, [&](UploadBatch& batch) {
    pass = {};
    auto* next = static_cast<PartialStat*>(partials.memory.get());
    for (std::size_t index = 0; index < jobs.size(); ++index) {
      const StatsJob<T>& job = jobs[index];
      const auto warps = static_cast<unsigned>(kernels[index].layout.warps_for(job.block));
      pass.add(kernels[index], {{add_tables(batch, tables[index]), index,
                                 job.grid.form->view(batch.buffers_only()), requests[index]},
                                job.block.relative_to(job.block),
                                job.inputs(batch.buffers_only()),
                                warps,
                                std::exchange(next, next + warps),
                                partials.warps});
    }
    pass.upload(batch);
  });
  pass.run(
      queue_, {.surfaces = jobs.size()}, [](const DenseStatsJob<T>& job) { return job.extent; },
      [](const DenseStatsJob<T>&) { return Targets<T>(); });
  return [&queue = queue_, partials] { return merge_partials(partials, queue); };
}

template <class T>
FiniteRange GpuKernels<T>::finite_range(std::span<const T> numbers) {
  const CurrentGpu current(queue_.gpu());
  return cuda::finite_range(numbers, stream_of(queue_));
}

template class GpuKernels<float>;
template class GpuKernels<double>;

}  // namespace taut::kernels::cuda
