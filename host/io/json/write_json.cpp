// Scene JSON, laid out for people: a line for each key, and for each row of a grid.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/json_text.hpp"
#include "base/output_file.hpp"
#include "base/words.hpp"
#include "io/json/formats.hpp"
#include "taut/error.hpp"

namespace taut::io {
namespace {

class JsonWriter {
 public:
  explicit JsonWriter(OutputFile& file) : file_(file) {}

  void object(const Scene& scene) {
    const auto& entries = scene.entries();
    const bool brief = depth_ > 0 && std::ranges::all_of(entries, [](const Scene::Entry& entry) {
                         return entry.second.numbers() != nullptr && entry.second.numbers()->size() <= 2;
                       });
    sequence("{}", entries.size(), !brief, [&](std::size_t k) {
      key_ = entries[k].first;
      file_.write(json_string(key_));
      file_.write(": ");
      value(entries[k].second);
    });
  }

 private:
  template <class Item>
  void sequence(std::string_view brackets, std::size_t count, bool own_lines, Item item) {
    const auto new_line = [&] { file_.print("\n{:{}}", "", 2 * depth_); };
    file_.write(brackets.substr(0, 1));
    ++depth_;
    for (std::size_t k = 0; k < count; ++k) {
      file_.write(k == 0 ? "" : own_lines ? "," : ", ");
      if (own_lines) {
        new_line();
      }
      item(k);
    }
    --depth_;
    if (own_lines && count > 0) {
      new_line();
    }
    file_.write(brackets.substr(1));
  }

  void value(const Value& held) {
    if (const auto* scenes = held.scenes()) {
      sequence("[]", scenes->size(), true, [&](std::size_t k) { object((*scenes)[k]); });
    } else if (const Array* array = held.numbers()) {
      const std::vector<double> all = array->to_vector();
      const double* next = all.data();
      numbers(array->shape(), next, true);
    } else if (const std::string* words = held.text()) {
      file_.write(json_string(*words));
    } else {
      file_.write(*held.flag() ? "true" : "false");
    }
  }

  void numbers(std::span<const std::size_t> shape, const double*& next, bool outermost) {
    if (shape.empty()) {
      number(*next++);
    } else {
      sequence("[]", shape[0], outermost && shape.size() > 1,
               [&](std::size_t /*k*/) { numbers(shape.subspan(1), next, false); });
    }
  }

  void number(double held) {
    if (std::isinf(held)) {
      throw Error(fmt::format("{} holds an infinite number, which JSON cannot", quote(key_)));
    }
    file_.write(json_number(held));
  }

  OutputFile& file_;
  std::size_t depth_ = 0;
  std::string_view key_;
};

}  // namespace

void write_json(OutputFile& file, const Scene& scene) {
  Scene versioned{{"version", 1}};
  for (const auto& [key, value] : scene.entries()) {
    versioned.set(key, value);
  }
  JsonWriter(file).object(versioned);
  file.write("\n");
}

}  // namespace taut::io
