// The header of CDF-1, CDF-2 and CDF-5: a count of records, and lists of dimensions, attributes and
// variables.
#include "gdal/classic_netcdf.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <string>
#include <vector>

namespace taut::gdal {
namespace {

class ClassicHeader {
 public:
  ClassicHeader(std::istream& file, int version) : file_(file), version_(version) {}

  double last_byte() {
    const std::uint64_t records = count();
    for_each_item([&] { lengths_.push_back(count()); });
    skip_attributes();
    for_each_item([&] { take_variable(); });
    // A file that is still being written has all ones for its count.
    if (records == 0 || records == UINT32_MAX || records == UINT64_MAX) {
      return fixed_end_;
    }
    // A lone record variable is not padded.
    const double record = record_variables_ == 1 ? last_slab_ : padded_record_;
    return std::max(fixed_end_, first_record_end_ + static_cast<double>(records - 1) * record);
  }

 private:
  static double padded(double bytes) { return 4 * std::ceil(bytes / 4); }

  std::uint64_t number(int bytes) {
    std::uint64_t value = 0;
    for (int k = 0; k < bytes; ++k) {
      value = value << 8U | static_cast<unsigned char>(file_.get());
    }
    return value;
  }
  std::uint64_t count() { return number(version_ == 5 ? 8 : 4); }
  double type_bytes() {
    constexpr std::array<double, 12> kSizes = {0, 1, 1, 2, 4, 4, 8, 1, 2, 4, 8, 8};
    return kSizes.at(std::min<std::uint64_t>(number(4), kSizes.size() - 1));
  }
  /// A count, and so many items.
  void skip_array(double bytes_each) {
    file_.ignore(
        static_cast<std::streamsize>(std::min(padded(static_cast<double>(count()) * bytes_each), 0x1p60)));
  }

  /// A tag, a count, and so many named items.
  template <class Take>
  void for_each_item(Take take) {
    number(4);
    for (std::uint64_t left = count(); left > 0 && file_.good(); --left) {
      skip_array(1);
      take();
    }
  }

  void skip_attributes() {
    for_each_item([&] { skip_array(type_bytes()); });
  }

  void take_variable() {
    double slab = 1;
    bool in_records = false;
    for (std::uint64_t left = count(); left > 0 && file_.good(); --left) {
      const std::uint64_t dimension = count();
      const std::uint64_t length = dimension < lengths_.size() ? lengths_[dimension] : 1;
      in_records = in_records || length == 0;
      slab *= static_cast<double>(std::max<std::uint64_t>(length, 1));
    }
    skip_attributes();
    slab *= type_bytes();
    count();  // Its size again, which overflows for a large one.
    double& end = in_records ? first_record_end_ : fixed_end_;
    end = std::max(end, static_cast<double>(number(version_ == 1 ? 4 : 8)) + slab);
    if (in_records) {
      ++record_variables_;
      last_slab_ = slab;
      padded_record_ += padded(slab);
    }
  }

  std::istream& file_;
  int version_;
  std::vector<std::uint64_t> lengths_;  // 0 for the dimension of records.
  double fixed_end_ = 0;
  double first_record_end_ = 0;
  int record_variables_ = 0;
  double last_slab_ = 0;
  double padded_record_ = 0;
};

}  // namespace

double classic_netcdf_bytes(std::istream& file) {
  std::string magic(4, '\0');
  file.read(magic.data(), std::ssize(magic));
  return magic.starts_with("CDF") ? ClassicHeader(file, magic.back()).last_byte() : 0;
}

}  // namespace taut::gdal
