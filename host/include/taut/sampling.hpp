// The words of a sampling call: where, what, into which memory, and on which device.
#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "taut/array.hpp"
#include "taut/device.hpp"
#include "taut/error.hpp"

namespace taut {

/// A surface has every field but `curvature`; a curve has `value`, `dx`, `dxx` and `curvature`.
enum class Field : std::uint8_t { value, dx, dy, dxx, dxy, dyy, normal, gaussian, mean, curvature };

std::string_view name_of(Field field);
/// Throws an Error that suggests the nearest name, if there is no such field.
Field field_named(std::string_view name);

enum class Axis : std::uint8_t { x, y };

struct Interval {
  double from = 0;
  double to = 0;
  bool operator==(const Interval&) const = default;
};

/// The positions of the samples along one axis.
class Positions {
 public:
  /// Evenly spaced from each surface's first node to its last, both included. One sample lies on the first.
  static Positions even(std::size_t count);
  /// Evenly spaced from `ends.from` to `ends.to`, both included.
  static Positions even(std::size_t count, Interval ends);
  /// Any positions, in any order.
  static Positions listed(std::vector<double> positions);

  /// `count` of these positions from `first` on. Sampling by slices gives the same bits as sampling at once.
  [[nodiscard]] Positions slice(std::size_t first, std::size_t count) const;
  [[nodiscard]] std::size_t size() const { return count_; }
  /// The same positions, of which those outside the domain but within `reach` take the border's sample.
  [[nodiscard]] Positions reaching(Interval reach) const;
  /// The same, from the last to the first.
  [[nodiscard]] Positions reversed() const;

  /// Whether they never turn back.
  [[nodiscard]] bool is_monotone() const;

  /// Position `index`, less `origin`, on a surface whose nodes run from `extent.from` to `extent.to`.
  [[nodiscard]] double at(std::size_t index, Interval extent, double origin = 0) const;
  /// The same, before `reaching` moves it to the border.
  [[nodiscard]] double nominal(std::size_t index, Interval extent, double origin = 0) const;

 private:
  Positions() = default;

  std::size_t whole_ = 0;
  std::size_t first_ = 0;
  std::size_t count_ = 0;
  std::optional<Interval> ends_;
  std::optional<Array> listed_;
  std::optional<Interval> reach_;
  bool reversed_ = false;
};

/// Every pairing of an x and a y, with x running fastest. A curve has one row, and takes the default `y`.
struct Grid {
  Positions x;
  Positions y = Positions::even(1);

  static Grid even(std::size_t width, std::size_t height = 1) {
    return {Positions::even(width), Positions::even(height)};
  }
};

/// The address of doubles or of floats. For doubles it serves as the pointer itself.
class CoordinatePointer {
 public:
  // NOLINTBEGIN(google-explicit-constructor): it stands where a pointer would.
  constexpr CoordinatePointer() = default;
  constexpr CoordinatePointer(const double* numbers) : doubles_(numbers) {}
  template <std::same_as<float> Float>
  constexpr CoordinatePointer(const Float* numbers) : floats_(numbers) {}

  /// Throws an Error if they are floats.
  constexpr operator const double*() const {
    return floats_ == nullptr ? doubles_ : throw Error("these positions are floats, not doubles");
  }
  // NOLINTEND(google-explicit-constructor)

  /// Each is null unless the numbers are of that type.
  [[nodiscard]] constexpr const double* doubles() const { return doubles_; }
  [[nodiscard]] constexpr const float* floats() const { return floats_; }

  constexpr CoordinatePointer& operator+=(std::ptrdiff_t count) {
    if (floats_ != nullptr) {
      floats_ += count;
    } else {
      doubles_ += count;
    }
    return *this;
  }
  constexpr CoordinatePointer& operator-=(std::ptrdiff_t count) { return *this += -count; }
  constexpr CoordinatePointer& operator++() { return *this += 1; }
  constexpr CoordinatePointer& operator--() { return *this -= 1; }
  constexpr CoordinatePointer operator++(int) { return std::exchange(*this, CoordinatePointer(*this) += 1); }
  constexpr CoordinatePointer operator--(int) { return std::exchange(*this, CoordinatePointer(*this) -= 1); }

 private:
  const double* doubles_ = nullptr;
  const float* floats_ = nullptr;
};

/// Scattered points: number i lies at (x[i * stride], y[i * stride]). A curve needs no `y`.
/// Positions are doubles or floats, and are read where they lie. One that is NaN gives a missing sample.
struct Points {
  CoordinatePointer x = nullptr;
  CoordinatePointer y = nullptr;
  std::size_t count = 0;
  std::size_t stride = 1;
};

/// Where samples are taken.
using Sites = std::variant<Grid, Points>;

/// The caller's memory for one field, laid out [surface][row][column][component].
struct Output {
  Output(Field which, std::span<float> numbers, std::size_t pitch = 0)
      : field(which),
        precision(Precision::f32),
        data(numbers.data()),
        size(numbers.size()),
        row_pitch(pitch) {}
  Output(Field which, std::span<double> numbers, std::size_t pitch = 0)
      : field(which),
        precision(Precision::f64),
        data(numbers.data()),
        size(numbers.size()),
        row_pitch(pitch) {}

  Field field;
  Precision precision;
  void* data;
  std::size_t size;       ///< In numbers. Too few is an Error.
  std::size_t row_pitch;  ///< Numbers from one row to the next; 0 if the rows are packed.
};

/// What becomes of a position that lies outside the domain by more than rounding.
enum class Outside : std::uint8_t { error, clamp, nan };

/// Where the caller's outputs and scattered points live.
enum class Memory : std::uint8_t { host, device };

/// How a call runs.
struct Run {
  Device device;
  unsigned threads = 0;  ///< At most this many on the CPU; 0 for all of them.
  Outside outside = Outside::error;
  /// With `Memory::device` the call queues its work on `stream` and may return before it is done.
  Memory memory = Memory::host;
  void* stream = nullptr;  ///< A cudaStream_t.
  /// Bounds the sample buffers that taut allocates itself, and the tables that a plan keeps, in bytes.
  std::size_t memory_budget = std::size_t{256} << 20U;
  Notify notify;
  /// Called between blocks of work, on any of the call's threads, and on several at once. It may throw, to
  /// cancel. Work that is only queued on the caller's stream is not polled.
  std::function<void()> poll;
};

}  // namespace taut
