#include "taut/array.hpp"

#include <fmt/format.h>

#include <functional>
#include <numeric>
#include <utility>

#include "base/words.hpp"
#include "taut/error.hpp"

namespace taut {
namespace {

template <class T>
Array adopt(std::vector<T> numbers, Array::Shape shape, Precision precision) {
  const auto owner = std::make_shared<const std::vector<T>>(std::move(numbers));
  if (shape.empty()) {
    shape = {owner->size()};
  }
  Array array = Array::view(owner->data(), precision, std::move(shape), {}, owner);
  if (array.size() != owner->size()) {
    throw Error(
        fmt::format("{} numbers do not make an array of {}", owner->size(), shape_text(array.shape())));
  }
  return array;
}

void check_axis(std::size_t axis, std::size_t rank) {
  if (axis >= rank) {
    throw Error(fmt::format("an array of {} axes has no axis {}", rank, axis));
  }
}

}  // namespace

Array::Array() : shape_{0}, strides_{1} {}

Array::Array(double number) : owner_(std::make_shared<const double>(number)), data_(owner_.get()) {}

Array::Array(std::vector<double> numbers, Shape shape)
    : Array(adopt(std::move(numbers), std::move(shape), Precision::f64)) {}

Array::Array(std::vector<float> numbers, Shape shape)
    : Array(adopt(std::move(numbers), std::move(shape), Precision::f32)) {}

Array Array::view(const void* data, Precision precision, Shape shape, Strides strides,
                  std::shared_ptr<const void> owner) {
  if (strides.empty()) {
    strides.resize(shape.size());
    std::exclusive_scan(shape.rbegin(), shape.rend(), strides.rbegin(), std::size_t{1}, std::multiplies());
  }
  if (strides.size() != shape.size()) {
    throw Error(fmt::format("an array of {} axes was given {} strides", shape.size(), strides.size()));
  }
  Array array;
  array.owner_ = std::move(owner);
  array.data_ = data;
  array.precision_ = precision;
  array.shape_ = std::move(shape);
  array.strides_ = std::move(strides);
  if (data == nullptr && array.size() > 0) {
    throw Error("an array's data must not be null");
  }
  return array;
}

std::size_t Array::size() const {
  return std::accumulate(shape_.begin(), shape_.end(), std::size_t{1}, std::multiplies());
}

std::vector<double> Array::to_vector() const {
  std::vector<double> numbers(size());
  Shape index(rank());
  std::ptrdiff_t offset = 0;
  for (double& number : numbers) {
    number = at_offset(offset);
    // Count the index up like an odometer.
    for (std::size_t axis = rank(); axis-- > 0;) {
      offset += strides_[axis];
      if (++index[axis] < shape_[axis]) {
        break;
      }
      offset -= strides_[axis] * static_cast<std::ptrdiff_t>(shape_[axis]);
      index[axis] = 0;
    }
  }
  return numbers;
}

Array Array::flipped(std::size_t axis) const {
  check_axis(axis, rank());
  Array array = *this;
  if (size() > 0) {
    const auto bytes = static_cast<std::ptrdiff_t>((shape_[axis] - 1) * size_of(precision_));
    array.data_ = static_cast<const std::byte*>(data_) + bytes * strides_[axis];
    array.strides_[axis] = -strides_[axis];
  }
  return array;
}

Array Array::transposed(std::size_t axis, std::size_t other) const {
  check_axis(axis, rank());
  check_axis(other, rank());
  Array array = *this;
  std::swap(array.shape_[axis], array.shape_[other]);
  std::swap(array.strides_[axis], array.strides_[other]);
  return array;
}

Array Array::repeated(std::size_t axis, std::size_t count) const {
  check_axis(axis, rank() + 1);
  Array array = *this;
  array.shape_.insert(array.shape_.begin() + static_cast<std::ptrdiff_t>(axis), count);
  array.strides_.insert(array.strides_.begin() + static_cast<std::ptrdiff_t>(axis), 0);
  return array;
}

}  // namespace taut
