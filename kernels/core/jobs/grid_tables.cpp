#include "core/jobs/grid_tables.hpp"

#include <oneapi/tbb/parallel_for.h>

#include <algorithm>

#include "core/assert.hpp"

namespace taut::kernels {

template <class T>
bool GridTables<T>::Entry::matches(const Entry& other) const {
  const bool same_samples = samples.data() == other.samples.data()
                                ? samples.size() == other.samples.size()
                                : std::ranges::equal(samples, other.samples);
  return other.basis != nullptr && order == other.order && same_samples &&
         (basis == other.basis || (*basis == *other.basis && knots->offsets() == other.knots->offsets()));
}

template <class T>
GridTables<T>::GridTables(std::span<const GridJob<T>> jobs, std::span<const Request<T>> requests,
                          TableLayout along_x, const GridTables* earlier)
    : entries_(kEntriesAJob * jobs.size()), all_borrowed_(earlier != nullptr) {
  TAUT_ASSERT(requests.size() == jobs.size());
  TAUT_ASSERT(earlier == nullptr || earlier->entries_.size() == entries_.size());
  std::vector<std::size_t> to_make;
  for (std::size_t index = 0; index < entries_.size(); ++index) {
    const GridJob<T>& job = jobs[index / kEntriesAJob];
    const Request<T>& request = requests[index / kEntriesAJob];
    const bool overlay = index % kEntriesAJob >= 2;
    if (overlay && !job.form->overlay) {
      continue;
    }
    const Layer<T>& layer = overlay ? *job.form->overlay : job.form->base;
    Entry& entry = entries_[index];
    entry = index % 2 == 0 ? Entry{&layer.x(), &job.form->x, job.x, request.order + request.shift_x}
                           : Entry{&layer.y(), &job.form->y, job.y, request.order + request.shift_y};
    TAUT_ASSERT(!entry.samples.empty() && entry.samples.size() <= kMaxJobSide);
    if (earlier != nullptr && entry.matches(earlier->entries_[index])) {
      entry.table = earlier->entries_[index].table;
      continue;
    }
    all_borrowed_ = false;
    if (index >= kEntriesAJob && entry.matches(entries_[index - kEntriesAJob])) {
      entry.table = entries_[index - kEntriesAJob].table;
    } else if (index % 2 == 1 && along_x == TableLayout::records && entry.matches(entries_[index - 1])) {
      entry.table = entries_[index - 1].table;
    } else {
      entry.table = std::make_shared<BasisTable<T>>();
      to_make.push_back(index);
    }
  }
  tbb::parallel_for(std::size_t{0}, to_make.size(), [&](std::size_t k) {
    const Entry& entry = entries_[to_make[k]];
    const TableLayout layout = to_make[k] % 2 == 0 ? along_x : TableLayout::records;
    *entry.table = tabulate<T>(*entry.basis, *entry.knots, entry.samples, entry.order, layout);
  });
}

template <class T>
std::array<LayerTables<T>, 2> GridTables<T>::operator[](std::size_t job) const {
  const Entry* four = &entries_[kEntriesAJob * job];
  return {{{four[0].table.get(), four[1].table.get()}, {four[2].table.get(), four[3].table.get()}}};
}

template class GridTables<float>;
template class GridTables<double>;

}  // namespace taut::kernels
