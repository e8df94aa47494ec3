// Dense sampling starts by tabulating each axis once, in double, so that kernels only multiply and add.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>
#include <vector>

#include "core/forms/form.hpp"
#include "core/forms/span_coord.hpp"

namespace taut::kernels {

/// Neighbouring samples that share a stencil. They are numbered in the samples' order, whatever the order of
/// their spans, so n neighbouring samples always lie in at most n neighbouring runs.
struct SpanRun {
  int begin = 0;
  int end = 0;
  int span = 0;
  Stencil stencil;
};

/// The numbers that a table holds for each sample: its LocalParameter, then a basis function for each entry
/// of its stencil, for each derivative. Both parts are padded with zeros to a multiple of 4.
struct TableRecord {
  static constexpr int kT = 0;
  static constexpr int kU = 1;
  static constexpr int kRate = 2;
  static constexpr int kWeights = 4;

  int slots = 4;
  int derivatives = 1;

  [[nodiscard]] TAUT_HOST_DEVICE constexpr int weight(int derivative, int k) const {
    return kWeights + derivative * slots + k;
  }
  [[nodiscard]] TAUT_HOST_DEVICE constexpr int size() const { return weight(derivatives, 0); }
};

enum class TableLayout : std::uint8_t {
  records,  ///< [sample][number]: a GPU thread loads a sample's weights at once.
  planes,   ///< [number][sample]: a SIMD register loads one weight of many samples.
};

template <class T>
struct BasisTable {
  /// As wide as T, to index the lanes of a vector of T.
  using Index = std::conditional_t<sizeof(T) == 4, std::int32_t, std::int64_t>;
  /// The last sample is repeated this often, so that vectors may run past the end.
  static constexpr int kPadding = 64;

  TableRecord record;
  std::vector<SpanRun> runs;
  std::vector<Index> run_of;
  /// With planes, sizeof(T) bytes for each sample: where its run's number lies in an array of T, modulo
  /// 256.
  std::vector<std::uint8_t> run_bytes;
  Buffer<T> numbers;
  std::size_t sample_step = 0;
  std::size_t number_step = 0;

  [[nodiscard]] const T* at(int number, std::size_t sample) const {
    return numbers.data() + number * number_step + sample * sample_step;
  }
};

/// The basis and its derivatives up to `order`, at each sample.
template <class T>
BasisTable<T> tabulate(const Basis& basis, const Knots& knots, std::span<const SpanCoord> samples, int order,
                       TableLayout layout);

}  // namespace taut::kernels
