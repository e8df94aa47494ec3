#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

namespace taut {

enum class Precision : std::uint8_t { f32, f64 };

constexpr std::size_t size_of(Precision precision) {
  return precision == Precision::f32 ? sizeof(float) : sizeof(double);
}

/// An immutable n-dimensional array of floats or doubles, indexed as in NumPy. Copies share their numbers.
/// NaN is a missing value.
class Array {
 public:
  using Shape = std::vector<std::size_t>;
  using Strides = std::vector<std::ptrdiff_t>;

  /// An empty list.
  Array();
  /// A single number, with no axes.
  explicit Array(double number);
  /// Takes over numbers in row-major order. An empty shape makes a list.
  explicit Array(std::vector<double> numbers, Shape shape = {});
  explicit Array(std::vector<float> numbers, Shape shape = {});

  /// Refers to the caller's numbers without a copy. They must stay alive and unchanged for as long as any
  /// array, scene or surface uses them; `owner` is held that long. Strides count numbers, not bytes, and are
  /// row-major if left empty.
  static Array view(const void* data, Precision precision, Shape shape, Strides strides = {},
                    std::shared_ptr<const void> owner = {});

  [[nodiscard]] const Shape& shape() const { return shape_; }
  [[nodiscard]] const Strides& strides() const { return strides_; }
  [[nodiscard]] std::size_t rank() const { return shape_.size(); }
  [[nodiscard]] std::size_t size() const;
  [[nodiscard]] Precision precision() const { return precision_; }
  [[nodiscard]] const void* data() const { return data_; }

  /// One number, given an index for each axis. Unchecked.
  template <class... Index>
  double operator()(Index... index) const {
    std::ptrdiff_t offset = 0;
    [[maybe_unused]] std::size_t axis = 0;
    ((offset += static_cast<std::ptrdiff_t>(index) * strides_[axis++]), ...);
    return at_offset(offset);
  }

  /// A copy of all the numbers, in row-major order.
  [[nodiscard]] std::vector<double> to_vector() const;

  // Views of the same numbers.
  [[nodiscard]] Array flipped(std::size_t axis) const;
  [[nodiscard]] Array transposed(std::size_t axis, std::size_t other) const;
  /// With a new axis before `axis`, along which the numbers repeat `count` times.
  [[nodiscard]] Array repeated(std::size_t axis, std::size_t count) const;

 private:
  [[nodiscard]] double at_offset(std::ptrdiff_t offset) const {
    return precision_ == Precision::f32 ? static_cast<const float*>(data_)[offset]
                                        : static_cast<const double*>(data_)[offset];
  }

  std::shared_ptr<const void> owner_;
  const void* data_ = nullptr;
  Precision precision_ = Precision::f64;
  Shape shape_;
  Strides strides_;
};

}  // namespace taut
