// Shapes whose samples are known exactly, and a folder to write in.
#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <string>
#include <vector>

#include "taut/surface.hpp"

namespace taut::released {

using Numbers = std::vector<double>;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsSupersetOf;
using testing::StartsWith;

constexpr double rounding = 1e-12;

inline auto near(const Numbers& expected, double tolerance = rounding) {
  return testing::Pointwise(testing::NanSensitiveDoubleNear(tolerance), expected);
}

/// Whether these enumerators are 0, 1, 2, ... in one byte.
template <class... Enum>
constexpr bool count_from_zero(Enum... enumerators) {
  int next = 0;
  return ((sizeof(Enum) == 1 && static_cast<int>(enumerators) == next++) && ...);
}

/// z = 10x + y on [0, 2] × [0, 1].
inline Scene plane() { return {{"values", Array(Numbers{0, 10, 20, 1, 11, 21}, {2, 3})}}; }

/// z = x² + xy + 2y² on [0, 2]², which smooth slopes give exactly.
inline Scene bowl() {
  return {{"values", Array(Numbers{0, 1, 4, 2, 4, 8, 8, 11, 16}, {3, 3})}, {"slopes", "smooth"}};
}

/// z = x² on [0, 2], likewise.
inline Scene parabola() {
  return {{"scheme", "cubic-curve"}, {"values", Numbers{0, 1, 4}}, {"slopes", "smooth"}};
}

/// The unit square at z = 0, trimmed to the triangle below its diagonal x + y = 1.
inline Scene triangle() {
  const Scene loop{{"polygon", Array(Numbers{0, 0, 1, 0, 0, 1}, {3, 2})}};
  return {{"scheme", "nurbs"},
          {"points", Array(Numbers{0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0}, {2, 2, 3})},
          {"trim", std::vector{loop}}};
}

inline Numbers sampled(const Surface& surface, const Grid& grid, Field field = Field::value,
                       const taut::Run& run = {}) {
  Numbers numbers(surface.count() * grid.x.size() * grid.y.size() * surface.components(field));
  surface.sample(grid, {{field, numbers}}, run);
  return numbers;
}

inline Grid one_sample(double x, double y = 0) { return {Positions::listed({x}), Positions::listed({y})}; }

inline Numbers numbers_of(const Scene& scene, std::string_view key) {
  const Value* value = scene.find(key);
  return value != nullptr && value->numbers() != nullptr ? value->numbers()->to_vector() : Numbers();
}

inline Notify collect_in(std::vector<std::string>& notes) {
  return [&notes](const std::string& note) { notes.push_back(note); };
}

/// Serves as any callback.
constexpr auto ignore = [](const auto&... /*arguments*/) {};

/// What a callback throws to stop a call.
struct Cancelled {};

/// A new folder, which goes with this object.
class Folder {
 public:
  Folder() {
    std::string name = std::filesystem::temp_directory_path() / "taut-released-XXXXXX";
    if (mkdtemp(name.data()) == nullptr) {
      throw std::runtime_error("cannot make " + name);
    }
    path_ = name;
  }
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;
  ~Folder() { std::filesystem::remove_all(path_); }

  std::filesystem::path operator/(const char* name) const { return path_ / name; }

  std::filesystem::path write(const char* name, std::string_view text) const {
    std::ofstream(path_ / name) << text;
    return path_ / name;
  }

  std::string read(const char* name) const {
    std::ostringstream text;
    text << std::ifstream(path_ / name).rdbuf();
    return text.str();
  }

  /// What `print` writes to the stream that it is given.
  template <class Print>
  [[nodiscard]] std::string printed(Print print) const {
    std::FILE* stream = std::fopen((path_ / "printed").c_str(), "w");
    print(stream);
    std::fclose(stream);
    return read("printed");
  }

 private:
  std::filesystem::path path_;
};

}  // namespace taut::released
