#include "core/jobs/basis_table.hpp"

#include <oneapi/tbb/blocked_range.h>
#include <oneapi/tbb/parallel_for.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/forms/choose.hpp"
#include "core/forms/patch.hpp"

namespace taut::kernels {
namespace {

template <class T>
void find_runs(BasisTable<T>& table, const BasisView<double>& basis, std::span<const SpanCoord> coords) {
  const auto alike = [](SpanCoord a, SpanCoord b) {
    return a.span == b.span && (a.t == 1) == (b.t == 1) && std::isnan(a.t) == std::isnan(b.t);
  };
  const int count = static_cast<int>(coords.size());
  table.run_of.resize(count + BasisTable<T>::kPadding);
  for (int i = 0; i < count; ++i) {
    if (i == 0 || !alike(coords[i], coords[i - 1])) {
      table.runs.push_back({i, i, coords[i].span, basis.stencil(coords[i].span, coords[i].t == 1)});
    }
    ++table.runs.back().end;
    table.run_of[i] = table.runs.size() - 1;
  }
  std::fill(table.run_of.begin() + count, table.run_of.end(), table.runs.size() - 1);
}

template <int N, int Capacity, class T>
void write_record(BasisTable<T>& table, std::size_t sample, const KnotsView& knots,
                  const BasisView<double>& basis, SpanCoord coord) {
  const BasisValues<double, N, Capacity> here(knots, basis, coord);
  const auto write = [to = table.numbers.data() + sample * table.sample_step, &table](int number,
                                                                                      double value) {
    to[number * table.number_step] = static_cast<T>(value);
  };
  write(TableRecord::kT, coord.t);
  write(TableRecord::kU, 1 - coord.t);
  write(TableRecord::kRate, 1 / knots.width(coord.span));
  write(TableRecord::kRate + 1, 0);
  for (int n = 0; n <= N; ++n) {
    for (int k = 0; k < table.record.slots; ++k) {
      // A position with no sample is NaN in every term, even one whose derivative is a constant.
      write(table.record.weight(n, k),
            k > 0 && k < Capacity && k < basis.order ? here.weight[k].d[n] + 0 * coord.t : 0);
    }
  }
}

}  // namespace

template <class T>
BasisTable<T> tabulate(const Basis& basis, const Knots& knots, std::span<const SpanCoord> samples, int order,
                       TableLayout layout) {
  const BasisView<double> view = basis.view();
  const KnotsView knots_view = knots.view();
  BasisTable<T> table;
  find_runs(table, view, samples);
  table.run_bytes.resize(layout == TableLayout::planes ? table.run_of.size() * sizeof(T) : 0);
  for (std::size_t i = 0; i < table.run_bytes.size() / sizeof(T); ++i) {
    std::iota(&table.run_bytes[i * sizeof(T)], table.run_bytes.data() + (i + 1) * sizeof(T),
              table.run_of[i] * sizeof(T));
  }

  const std::size_t padded = round_up<std::size_t>(table.run_of.size(), 16);
  table.record = {round_up(basis.order, 4), order + 1};
  table.numbers = Buffer<T>(padded * table.record.size());
  table.sample_step = layout == TableLayout::records ? table.record.size() : 1;
  table.number_step = layout == TableLayout::records ? 1 : padded;
  choose<kCompactOrder, kMaxOrder>(std::max(basis.order, kCompactOrder), [&](auto capacity) {
    choose<0, 1, 2>(order, [&](auto n) {
      tbb::parallel_for(tbb::blocked_range<std::size_t>(0, padded, 1024), [&](const auto& some) {
        for (std::size_t i = some.begin(); i < some.end(); ++i) {
          write_record<n, capacity>(table, i, knots_view, view, samples[std::min(i, samples.size() - 1)]);
        }
      });
    });
  });
  return table;
}

template BasisTable<float> tabulate(const Basis&, const Knots&, std::span<const SpanCoord>, int, TableLayout);
template BasisTable<double> tabulate(const Basis&, const Knots&, std::span<const SpanCoord>, int,
                                     TableLayout);

}  // namespace taut::kernels
