#include "io/array/npy_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <utility>

#include "base/byte_order.hpp"
#include "base/memory.hpp"
#include "base/missing.hpp"
#include "base/text.hpp"
#include "base/words.hpp"
#include "core/memory/buffer.hpp"
#include "taut/error.hpp"

namespace taut::io {
namespace {

/// IEEE 754's binary16.
struct Half {
  std::uint16_t bits;

  explicit operator float() const {
    const int exponent = (bits >> 10U) & 0x1F;
    const auto fraction = static_cast<float>(bits & 0x3FFU);
    const float special = fraction == 0 ? HUGE_VALF : NAN;
    const float size = exponent == 0x1F ? special
                       : exponent == 0  ? std::ldexp(fraction, -24)
                                        : std::ldexp(fraction + 1024, exponent - 25);
    return (bits >> 15U) != 0 ? -size : size;
  }
};

/// A marker such as -9999.9, rounded to the precision of the stored type.
template <class Stored>
double as_stored(double marker) {
  constexpr int kDigits = std::is_same_v<Stored, Half> ? 11 : std::is_same_v<Stored, float> ? 24 : 53;
  int exponent = 0;
  const double fraction = std::frexp(marker, &exponent);
  return std::ldexp(std::nearbyint(std::ldexp(fraction, kDigits)), exponent - kDigits);
}

}  // namespace

NpyFile::NpyFile(std::string name, std::size_t size, ByteSource source)
    : name_(std::move(name)), left_(size), source_(std::move(source)) {
  const std::string start = take(8);
  if (start.size() < 8 || !start.starts_with("\x93NUMPY")) {
    fail(start.starts_with("PK") ? "it is an archive; name it .npz" : "it is not a NumPy array file");
  }
  constexpr std::size_t kLongest = 1U << 16U;
  const std::size_t length = from_little_endian(take(start[6] == 1 ? 2 : 4));
  const std::string dictionary = take(std::min(length, kLongest));
  if (dictionary.size() != length) {
    fail(fmt::format("its header claims to be {} bytes long, and is not", length));
  }
  const std::string_view type = entry(dictionary, "descr");
  if (type.starts_with('\'') || type.starts_with('"')) {
    type_ = type.substr(1, type.find(type.front(), 1) - 1);
    fortran_order_ = entry(dictionary, "fortran_order").starts_with("True");
    parse_shape(entry(dictionary, "shape"));
  }
}

std::string NpyFile::take(std::size_t count) {
  std::string bytes(std::min(count, left_), '\0');
  bytes.resize(source_(bytes.data(), bytes.size()));
  left_ -= bytes.size();
  return bytes;
}

/// What follows a key of the dictionary.
std::string_view NpyFile::entry(std::string_view dictionary, std::string_view key) const {
  const std::size_t colon = dictionary.find(':', dictionary.find(key));
  if (colon == std::string_view::npos) {
    fail(fmt::format("its header has no {}", key));
  }
  return trimmed(dictionary.substr(colon + 1));
}

void NpyFile::parse_shape(std::string_view text) {
  constexpr std::size_t kMostAxes = 64;  // As in NumPy.
  const std::size_t close = text.find(')');
  bool sound = text.starts_with('(') && close != std::string_view::npos;
  for (std::string_view rest = sound ? trimmed(text.substr(1, close - 1)) : ""; sound && !rest.empty();) {
    const auto [end, error] = std::from_chars(rest.begin(), rest.end(), shape_.emplace_back());
    sound = error == std::errc() && shape_.size() <= kMostAxes;
    rest = {end, rest.end()};
    // Python 2 wrote an L after each.
    rest.remove_prefix(std::min(rest.find_first_not_of("L, "), rest.size()));
  }
  if (!sound) {
    fail(fmt::format("its header's shape {} makes no sense", quote(text)));
  }
  // One band of a raster is (1, ny, nx), and one channel of a picture (ny, nx, 1).
  while (shape_.size() > 2 && (shape_.front() == 1 || shape_.back() == 1)) {
    shape_.erase(shape_.front() == 1 ? shape_.begin() : shape_.end() - 1);
  }
}

std::size_t NpyFile::checked_count(std::size_t item_size) const {
  std::size_t count = 1;
  for (const std::size_t length : shape_) {
    if (length == 0) {
      fail(fmt::format("its array of {} is empty", shape_text(shape_)));
    }
    if (length > left_ / item_size / count) {
      fail(fmt::format("its header claims an array of {}, but only {} follow", shape_text(shape_),
                       counted(left_, "byte")));
    }
    count *= length;
  }
  return count;
}

/// Converts a block at a time, so that the file's bytes and the result are never both in memory.
template <class Stored, class Number>
Array NpyFile::read_as(std::optional<double> nodata) {
  using Bytes = std::array<std::byte, sizeof(Stored)>;
  const bool swap = type_.front() == (std::endian::native == std::endian::little ? '>' : '<');
  const NoData unless_marker(nodata ? std::optional(as_stored<Stored>(*nodata)) : std::nullopt);

  const std::size_t count = checked_count(sizeof(Stored));
  require_grid_memory(name_, static_cast<double>(count), sizeof(Number));
  const auto numbers = std::make_shared<kernels::Buffer<Number>>(count);
  std::vector<Bytes> block(std::min<std::size_t>(count, 1U << 14U));
  for (std::size_t done = 0; done < count; done += block.size()) {
    block.resize(std::min(block.size(), count - done));
    if (source_(block.data(), block.size() * sizeof(Bytes)) != block.size() * sizeof(Bytes)) {
      fail("it ends before its array does");
    }
    if (swap) {
      std::ranges::for_each(block, [](Bytes& bytes) { std::ranges::reverse(bytes); });
    }
    const std::span converted(numbers->data() + done, block.size());
    std::ranges::transform(block, converted.begin(), [](const Bytes& bytes) {
      Stored stored;
      std::memcpy(&stored, bytes.data(), sizeof stored);
      return static_cast<Number>(stored);
    });
    if (nodata) {
      std::ranges::transform(converted, converted.begin(), unless_marker);
    }
  }

  Array::Strides strides(fortran_order_ ? shape_.size() : 0, 1);
  for (std::size_t axis = 1; axis < strides.size(); ++axis) {
    strides[axis] = strides[axis - 1] * static_cast<std::ptrdiff_t>(shape_[axis - 1]);
  }
  return Array::view(numbers->data(), std::is_same_v<Number, float> ? Precision::f32 : Precision::f64, shape_,
                     std::move(strides), numbers);
}

NpyFile::ReadMethod NpyFile::reader() const {
  static constexpr std::pair<std::string_view, ReadMethod> kTypes[] = {
      {"b1", &NpyFile::read_as<std::uint8_t, float>},
      {"u1", &NpyFile::read_as<std::uint8_t, float>},
      {"i1", &NpyFile::read_as<std::int8_t, float>},
      {"u2", &NpyFile::read_as<std::uint16_t, float>},
      {"i2", &NpyFile::read_as<std::int16_t, float>},
      {"u4", &NpyFile::read_as<std::uint32_t, double>},
      {"i4", &NpyFile::read_as<std::int32_t, double>},
      {"u8", &NpyFile::read_as<std::uint64_t, double>},
      {"i8", &NpyFile::read_as<std::int64_t, double>},
      {"f2", &NpyFile::read_as<Half, float>},
      {"f4", &NpyFile::read_as<float, float>},
      {"f8", &NpyFile::read_as<double, double>},
      // NumPy's longdouble is the C type of the machine that wrote it.
      {sizeof(long double) == 16 ? "f16" : "f12", &NpyFile::read_as<long double, double>},
  };
  std::string_view code = type_;
  code.remove_prefix(std::min(code.find_first_not_of("<>|="), code.size()));
  const auto* type = std::ranges::find(kTypes, code, [](const auto& one) { return one.first; });
  return type == std::end(kTypes) ? nullptr : type->second;
}

bool NpyFile::holds_real_numbers() const { return reader() != nullptr; }

Array NpyFile::read(std::optional<double> nodata) {
  if (!holds_real_numbers()) {
    fail(type_.empty() ? "it holds records; save a plain array of real numbers"
                       : fmt::format("its type {} is not one of real numbers", quote(type_)));
  }
  return (this->*reader())(nodata);
}

void NpyFile::fail(std::string_view cause) const { throw Error(fmt::format("{}: {}", name_, cause)); }

}  // namespace taut::io
