#include "core/basis_table.hpp"

#include <oneapi/tbb/blocked_range.h>
#include <oneapi/tbb/parallel_for.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/choose.hpp"
#include "core/patch.hpp"

namespace taut::kernels {
namespace {

template <class T>
void find_stretches(Table<T>& table, const BasisView<double>& basis, std::span<const SpanCoord> places) {
  const auto alike = [](SpanCoord a, SpanCoord b) {
    return a.span == b.span && (a.t == 1) == (b.t == 1) && std::isnan(a.t) == std::isnan(b.t);
  };
  const int count = static_cast<int>(places.size());
  table.stretch_of.resize(count + Table<T>::kPadding);
  for (int i = 0; i < count; ++i) {
    if (i == 0 || !alike(places[i], places[i - 1])) {
      table.stretches.push_back({i, i, places[i].span, basis.stencil(places[i].span, places[i].t == 1)});
    }
    ++table.stretches.back().end;
    table.stretch_of[i] = table.stretches.size() - 1;
  }
  std::fill(table.stretch_of.begin() + count, table.stretch_of.end(), table.stretches.size() - 1);
}

template <int N, int Capacity, class T>
void write_record(Table<T>& table, std::size_t sample, const KnotsView& knots, const BasisView<double>& basis,
                  SpanCoord place) {
  const BasisValues<double, N, Capacity> here(knots, basis, place);
  const auto write = [to = table.numbers.data() + sample * table.sample_step, &table](int number,
                                                                                      double value) {
    to[number * table.number_step] = static_cast<T>(value);
  };
  write(Record::kT, place.t);
  write(Record::kU, 1 - place.t);
  write(Record::kRate, 1 / knots.width(place.span));
  write(Record::kRate + 1, 0);
  for (int n = 0; n <= N; ++n) {
    for (int k = 0; k < table.record.slots; ++k) {
      // A place with no sample is NaN in every term, even one whose derivative is a constant.
      write(table.record.weight(n, k),
            k > 0 && k < Capacity && k < basis.order ? here.weight[k].d[n] + 0 * place.t : 0);
    }
  }
}

}  // namespace

template <class T>
Table<T> tabulate(const GridJob<T>& job, const Request<T>& request, int layer, bool along_x,
                  TableLayout layout) {
  const Form<T>& form = *job.form;
  const Layer<T>& its_layer = layer == 1 && form.overlay ? *form.overlay : form.base;
  const Basis& basis = along_x ? its_layer.x() : its_layer.y();
  const std::span<const SpanCoord> places = along_x ? job.x : job.y;
  const int order = request.order + (along_x ? request.shift_x : request.shift_y);
  const BasisView<double> view = basis.view();
  const KnotsView knots = (along_x ? form.x : form.y).view();
  Table<T> table;
  find_stretches(table, view, places);
  table.stretch_bytes.resize(layout == TableLayout::planes ? table.stretch_of.size() * sizeof(T) : 0);
  for (std::size_t i = 0; i < table.stretch_bytes.size() / sizeof(T); ++i) {
    std::iota(&table.stretch_bytes[i * sizeof(T)], table.stretch_bytes.data() + (i + 1) * sizeof(T),
              table.stretch_of[i] * sizeof(T));
  }

  const std::size_t padded = round_up<std::size_t>(table.stretch_of.size(), 16);
  table.record = {round_up(basis.order, 4), order + 1};
  table.numbers = Buffer<T>(padded * table.record.size());
  table.sample_step = layout == TableLayout::records ? table.record.size() : 1;
  table.number_step = layout == TableLayout::records ? 1 : padded;
  choose<kCompactOrder, kMaxOrder>(std::max(basis.order, kCompactOrder), [&](auto capacity) {
    choose<0, 1, 2>(order, [&](auto n) {
      tbb::parallel_for(tbb::blocked_range<std::size_t>(0, padded, 1024), [&](const auto& samples) {
        for (std::size_t i = samples.begin(); i < samples.end(); ++i) {
          write_record<n, capacity>(table, i, knots, view, places[std::min(i, places.size() - 1)]);
        }
      });
    });
  });
  return table;
}

template Table<float> tabulate(const GridJob<float>&, const Request<float>&, int, bool, TableLayout);
template Table<double> tabulate(const GridJob<double>&, const Request<double>&, int, bool, TableLayout);

}  // namespace taut::kernels
