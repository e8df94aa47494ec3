#pragma once

#include <gtest/gtest.h>

#include <cmath>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <limits>
#include <sstream>
#include <string>
#include <vector>

#include "taut/files.hpp"

namespace taut::test {

using Numbers = std::vector<double>;

constexpr double kHole = std::numeric_limits<double>::quiet_NaN();

/// Gives each test an empty folder, and collects the notes of what it reads.
class InFolder : public testing::Test {
 protected:
  void SetUp() override {
    std::string name = std::filesystem::temp_directory_path() / "taut-test-XXXXXX";
    ASSERT_NE(mkdtemp(name.data()), nullptr);
    folder = name;
  }
  void TearDown() override { std::filesystem::remove_all(folder); }

  std::filesystem::path save(const std::string& name, const std::string& bytes) {
    std::ofstream(folder / name, std::ios::binary) << bytes;
    return folder / name;
  }

  [[nodiscard]] std::string contents(const std::string& name) const {
    std::ostringstream bytes;
    bytes << std::ifstream(folder / name, std::ios::binary).rdbuf();
    return bytes.str();
  }

  [[nodiscard]] std::ptrdiff_t files() const {
    return std::distance(std::filesystem::directory_iterator(folder), {});
  }

  Scene read(const std::string& name, const std::string& bytes, ReadOptions options = {}) {
    notes.clear();
    options.notify = [this](const std::string& note) { notes += note + "\n"; };
    return read_scene(save(name, bytes), options);
  }

  /// Whether reading fails with a message that names the file and holds `part`.
  testing::AssertionResult refuses(const std::string& name, const std::string& bytes, const std::string& part,
                                   const ReadOptions& options = {}) {
    try {
      read(name, bytes, options);
    } catch (const Error& error) {
      const std::string message = error.what();
      const bool says_it = message.find(name) != std::string::npos && message.find(part) != std::string::npos;
      return testing::AssertionResult(says_it) << "the message is: " << message;
    }
    return testing::AssertionFailure() << "it was read";
  }

  [[nodiscard]] testing::AssertionResult noted(const std::string& part) const {
    return testing::AssertionResult(notes.find(part) != std::string::npos) << "the notes are: " << notes;
  }

  std::filesystem::path folder;
  std::string notes;
};

/// Whether the key holds exactly these numbers, with holes and the signs of zeros alike.
inline testing::AssertionResult holds(const Scene& scene, const std::string& key, const Numbers& expected,
                                      Array::Shape shape = {}) {
  const Value* value = scene.find(key);
  if (value == nullptr || value->numbers() == nullptr) {
    return testing::AssertionFailure() << key << " holds no numbers";
  }
  shape = shape.empty() ? Array::Shape{expected.size()} : shape;
  const Numbers found = value->numbers()->to_vector();
  const auto same = [](double a, double b) {
    return std::isnan(a) ? std::isnan(b) : a == b && std::signbit(a) == std::signbit(b);
  };
  return testing::AssertionResult(
             value->numbers()->shape() == shape &&
             std::equal(found.begin(), found.end(), expected.begin(), expected.end(), same))
         << key << " is " << testing::PrintToString(value->numbers()->shape()) << " of "
         << testing::PrintToString(found);
}

inline double height_at(const Scene& scene, double x, double y) {
  double height = 0;
  Surface(scene).sample(Points{&x, &y, 1}, {{Field::value, std::span(&height, 1)}});
  return height;
}

}  // namespace taut::test
