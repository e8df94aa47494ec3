// Blanks the samples that a trim cuts away.
#include <oneapi/tbb/blocked_range.h>
#include <oneapi/tbb/blocked_range2d.h>
#include <oneapi/tbb/parallel_for.h>

#include <algorithm>
#include <limits>

#include "cpu/kernels.hpp"

namespace taut::kernels::cpu {
namespace {

/// Meets each row with the edges once, and blanks whole runs between them. `shares` ascend.
template <class T>
void trim_by_scanlines(const TrimJob& job, const Block& block, const Targets<T>& targets,
                       const std::vector<double>& shares) {
  tbb::parallel_for(tbb::blocked_range<std::size_t>(0, block.rows, 16), [&](const auto& rows) {
    std::vector<EdgeCrossing> crossings;
    for (std::size_t row = rows.begin(); row < rows.end(); ++row) {
      constexpr double kEnd = std::numeric_limits<double>::infinity();
      crossings.assign(1, {kEnd, kEnd, false});
      job.trim.meet(job.trim.y.share(job.y[block.row + row]),
                    [&](const EdgeCrossing& met) { crossings.push_back(met); });
      std::ranges::sort(crossings, {}, &EdgeCrossing::from);
      auto next = shares.begin();
      bool inside = false;
      for (const EdgeCrossing& crossing : crossings) {
        const auto reached = std::lower_bound(next, shares.end(), crossing.from);
        if (!inside) {
          job.blank(targets, row, next - shares.begin(), reached - next);
        }
        next = std::upper_bound(reached, shares.end(), crossing.to);
        inside = inside != crossing.crosses;
      }
    }
  });
}

template <class T>
void trim_one_by_one(const TrimJob& job, const Block& block, const Targets<T>& targets) {
  const tbb::blocked_range2d<std::size_t> all(0, block.rows, 1, 0, block.columns, 4096);
  tbb::parallel_for(all, [&](const tbb::blocked_range2d<std::size_t>& some) {
    for (std::size_t row = some.rows().begin(); row < some.rows().end(); ++row) {
      for (std::size_t column = some.cols().begin(); column < some.cols().end(); ++column) {
        if (!job.keeps(block.row + row, block.column + column)) {
          job.blank(targets, row, column, 1);
        }
      }
    }
  });
}

}  // namespace

template <class T>
void apply_trim(const TrimJob& job, const Block& block, const Targets<T>& targets) {
  std::vector<double> shares(job.grid ? block.columns : 0);
  bool ascending = job.grid;
  for (std::size_t i = 0; i < shares.size(); ++i) {
    shares[i] = job.trim.x.share(job.x[block.column + i]);
    ascending = ascending && shares[i] >= (i > 0 ? shares[i - 1] : 0);
  }
  if (ascending) {
    trim_by_scanlines(job, block, targets, shares);
  } else {
    trim_one_by_one(job, block, targets);
  }
}

template void apply_trim(const TrimJob&, const Block&, const Targets<float>&);
template void apply_trim(const TrimJob&, const Block&, const Targets<double>&);

}  // namespace taut::kernels::cpu
