// NumPy's array file: a magic string, a Python dictionary that describes the array, and its bytes.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <cstring>

#include "io/input_file.hpp"
#include "io/readers.hpp"
#include "io/text.hpp"
#include "scene/words.hpp"

namespace taut::io {
namespace {

struct NpyHeader {
  std::string type;  // Such as "<f4".
  bool fortran_order = false;
  Array::Shape shape;
  std::size_t size = 0;  // Bytes before the data.
};

/// What follows a key of the dictionary.
std::string_view entry(const InputFile& file, std::string_view dictionary, std::string_view key) {
  const std::size_t colon = dictionary.find(':', dictionary.find(key));
  if (colon == std::string_view::npos) {
    file.fail(fmt::format("its header has no {}", key));
  }
  return trimmed(dictionary.substr(colon + 1));
}

Array::Shape parse_shape(const InputFile& file, std::string_view text) {
  const std::size_t close = text.find(')');
  bool sound = text.starts_with('(') && close != std::string_view::npos;
  Array::Shape shape;
  for (std::string_view rest = sound ? trimmed(text.substr(1, close - 1)) : ""; sound && !rest.empty();) {
    const auto [end, error] = std::from_chars(rest.begin(), rest.end(), shape.emplace_back());
    sound = error == std::errc();
    rest = {end, rest.end()};
    // Python 2 wrote an L after each.
    rest.remove_prefix(std::min(rest.find_first_not_of("L, "), rest.size()));
  }
  if (!sound) {
    file.fail(fmt::format("its header's shape {} makes no sense", shown(text)));
  }
  return shape;
}

NpyHeader read_header(InputFile& file) {
  constexpr std::size_t longest = 1U << 16U;
  std::string start;
  if (!file.append_to(start, 8) || !start.starts_with("\x93NUMPY")) {
    file.fail("it is not a NumPy array file");
  }
  const std::size_t length_bytes = start[6] == 1 ? 2 : 4;
  std::array<unsigned char, 4> digits{};
  file.read(digits.data(), length_bytes);
  std::size_t length = 0;
  std::for_each(digits.rbegin(), digits.rend(), [&](unsigned char digit) { length = length * 256 + digit; });
  std::string dictionary;
  if (length > longest || !file.append_to(dictionary, length)) {
    file.fail(fmt::format("its header claims to be {} bytes long, and is not", length));
  }

  const std::string_view type = entry(file, dictionary, "descr");
  if (!type.starts_with('\'') && !type.starts_with('"')) {
    file.fail("it holds records; save a plain array of real numbers");
  }
  return {std::string(type.substr(1, type.find(type.front(), 1) - 1)),
          entry(file, dictionary, "fortran_order").starts_with("True"),
          parse_shape(file, entry(file, dictionary, "shape")), start.size() + length_bytes + length};
}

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

std::size_t checked_count(const InputFile& file, const NpyHeader& header, std::size_t item_size) {
  const std::size_t held = file.size().value_or(header.size) - header.size;
  std::size_t count = 1;
  for (const std::size_t length : header.shape) {
    if (length == 0) {
      file.fail(fmt::format("its array of {} is empty", shape_text(header.shape)));
    }
    if (length > held / item_size / count) {
      file.fail(fmt::format("its header claims an array of {}, but only {} follow", shape_text(header.shape),
                            counted(held, "byte")));
    }
    count *= length;
  }
  return count;
}

/// Converts a block at a time, so that the file's bytes and the result are never both in memory.
template <class Stored, class Number>
Array read_as(InputFile& file, const NpyHeader& header, std::optional<double> nodata) {
  using Bytes = std::array<std::byte, sizeof(Stored)>;
  const bool swap = header.type.front() == (std::endian::native == std::endian::little ? '>' : '<');
  // A marker such as -9999.9 was rounded when it was stored.
  const bool rounded = std::is_same_v<Stored, float> && nodata && std::abs(*nodata) < 1e30;
  const NoData unless_marker(rounded ? static_cast<float>(*nodata) : nodata);

  const std::size_t count = checked_count(file, header, sizeof(Stored));
  std::vector<Number> numbers(count);
  std::vector<Bytes> block(std::min<std::size_t>(count, 1U << 14U));
  for (std::size_t done = 0; done < count; done += block.size()) {
    block.resize(std::min(block.size(), count - done));
    if (file.read(block.data(), block.size() * sizeof(Bytes)) != block.size() * sizeof(Bytes)) {
      file.fail("it was cut short while it was being read");
    }
    if (swap) {
      std::ranges::for_each(block, [](Bytes& bytes) { std::ranges::reverse(bytes); });
    }
    std::ranges::transform(block, numbers.begin() + done, [&](const Bytes& bytes) {
      Stored stored;
      std::memcpy(&stored, bytes.data(), sizeof stored);
      return static_cast<Number>(unless_marker(static_cast<Number>(stored)));
    });
  }

  if (!header.fortran_order) {
    return Array(std::move(numbers), header.shape);
  }
  Array array(std::move(numbers), {header.shape.rbegin(), header.shape.rend()});
  for (std::size_t axis = 0; axis < array.rank() / 2; ++axis) {
    array = array.transposed(axis, array.rank() - 1 - axis);
  }
  return array;
}

struct Type {
  std::string_view code;
  Array (*read)(InputFile&, const NpyHeader&, std::optional<double>);
};

constexpr Type types[] = {
    {"b1", read_as<std::uint8_t, float>},
    {"u1", read_as<std::uint8_t, float>},
    {"i1", read_as<std::int8_t, float>},
    {"u2", read_as<std::uint16_t, float>},
    {"i2", read_as<std::int16_t, float>},
    {"u4", read_as<std::uint32_t, double>},
    {"i4", read_as<std::int32_t, double>},
    {"u8", read_as<std::uint64_t, double>},
    {"i8", read_as<std::int64_t, double>},
    {"f2", read_as<Half, float>},
    {"f4", read_as<float, float>},
    {"f8", read_as<double, double>},
    // NumPy's longdouble is the C type of the machine that wrote it.
    {sizeof(long double) == 16 ? "f16" : "f12", read_as<long double, double>},
};

}  // namespace

Array read_npy_array(const std::filesystem::path& path, std::optional<double> nodata) {
  InputFile file(path);
  const NpyHeader header = read_header(file);
  std::string_view code = header.type;
  code.remove_prefix(std::min(code.find_first_not_of("<>|="), code.size()));
  const auto* type = std::ranges::find(types, code, &Type::code);
  if (type == std::end(types)) {
    file.fail(fmt::format("its type {} is not one of real numbers", shown(header.type)));
  }
  return type->read(file, header, nodata);
}

Scene read_npy(const std::filesystem::path& path, const ReadOptions& options) {
  return {{"values", read_npy_array(path, options.nodata)}};
}

}  // namespace taut::io
