#pragma once

#include <array>
#include <memory>
#include <span>
#include <vector>

#include "core/jobs/basis_table.hpp"
#include "core/jobs/jobs.hpp"
#include "core/jobs/request.hpp"

namespace taut::kernels {

template <class T>
struct LayerTables {
  const BasisTable<T>* x = nullptr;
  const BasisTable<T>* y = nullptr;
};

/// The basis tables of a list of grid jobs. Neighbouring jobs, or the two axes of one, with the same basis at
/// the same samples share one. It refers to the jobs' forms and samples.
template <class T>
class GridTables {
 public:
  /// There is a request for each job. Tables along y are always records. `earlier` may be the tables of as
  /// many other jobs, and lends those that still hold.
  GridTables(std::span<const GridJob<T>> jobs, std::span<const Request<T>> requests, TableLayout along_x,
             const GridTables* earlier = nullptr);

  /// The base's, and the overlay's if the job's form has one.
  [[nodiscard]] std::array<LayerTables<T>, 2> operator[](std::size_t job) const;
  /// Whether all are the very tables of `earlier`.
  [[nodiscard]] bool all_borrowed() const { return all_borrowed_; }

 private:
  /// A table, and what it is made from.
  struct Entry {
    const Basis* basis = nullptr;
    const Knots* knots = nullptr;
    std::span<const SpanCoord> samples;
    int order = 0;
    std::shared_ptr<BasisTable<T>> table;

    [[nodiscard]] bool matches(const Entry& other) const;
  };

  /// For each job: the base's x and y, and then the overlay's.
  static constexpr std::size_t kEntriesAJob = 4;

  std::vector<Entry> entries_;
  bool all_borrowed_;
};

}  // namespace taut::kernels
