// Scene JSON, read event by event: numbers go straight into their arrays, with no tree of them all.
#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "base/memory.hpp"
#include "base/missing.hpp"
#include "base/parse_number.hpp"
#include "base/text.hpp"
#include "base/words.hpp"
#include "io/json/formats.hpp"
#include "io/text_file.hpp"
#include "taut/error.hpp"

namespace taut {
namespace {

using Json = nlohmann::json;

constexpr std::size_t kDeepestNesting = 32;
constexpr std::size_t kMostKeys = 256;

/// An iterator for the parser over text that the SAX handler may also consume.
struct TextCursor {
  using iterator_category = std::input_iterator_tag;
  using value_type = char;
  using difference_type = std::ptrdiff_t;
  using pointer = const char*;
  using reference = const char&;

  std::string_view* rest;

  reference operator*() const { return rest->front(); }
  TextCursor& operator++() {
    rest->remove_prefix(1);
    return *this;
  }
  /// It is only ever compared with the end.
  bool operator==(const TextCursor& /*end*/) const { return rest->empty(); }
};

void skip_json_spaces(std::string_view& text) {
  while (!text.empty() && (is_blank(text.front()) || text.front() == '\n' || text.front() == '\r')) {
    text.remove_prefix(1);
  }
}

bool starts_json_number(std::string_view text) {
  text.remove_prefix(text.starts_with('-') ? 1 : 0);
  return !text.empty() && is_digit(text.front());
}

/// Builds a Value from the parser's events. An object becomes a list of one scene.
class SceneBuilder final : public Json::json_sax_t {
 public:
  SceneBuilder(std::string_view text, std::string source)
      : text_(text), rest_(text), source_(std::move(source)) {
    // The text is read as the value of a key of an object that stands outside it.
    open_.emplace_back();
  }

  Value build() && {
    Json::sax_parse(TextCursor{&rest_}, TextCursor{&rest_}, this, Json::input_format_t::json, /*strict=*/true,
                    /*ignore_comments=*/true);
    return open_.front().scene.entries().front().second;
  }

  bool null() override { return number(kMissing); }
  bool number_integer(number_integer_t value) override { return number(static_cast<double>(value)); }
  bool number_unsigned(number_unsigned_t value) override { return number(static_cast<double>(value)); }
  bool number_float(number_float_t value, const string_t& /*text*/) override { return number(value); }
  bool boolean(bool value) override { return single(value, value ? "true" : "false"); }
  bool string(string_t& value) override { return single(value, quote(value)); }
  bool binary(binary_t& /*value*/) override { return false; }

  bool start_object(std::size_t /*size*/) override {
    OpenObject& outer = open_.back();
    const bool in_list = outer.index.size() == 1 && outer.numbers.empty() && outer.shape.size() == 1;
    if (!in_list && (open_.size() > 1 || !outer.index.empty())) {
      fail("an object can only stand in a list of objects, such as \"surfaces\" or \"local\"");
    }
    descend();
    open_.emplace_back();
    return true;
  }

  bool key(string_t& name) override {
    OpenObject& object = open_.back();
    object.key = name;
    if (object.scene.contains(name)) {
      fail("the key is given twice");
    }
    if (object.scene.entries().size() == kMostKeys) {
      fail(fmt::format("an object may have {} keys at the most", kMostKeys));
    }
    return true;
  }

  bool end_object() override {
    Scene scene = std::move(open_.back().scene);
    open_.pop_back();
    --depth_;
    OpenObject& outer = open_.back();
    outer.scenes.push_back(std::move(scene));
    if (outer.index.empty()) {
      return store(std::move(outer.scenes));
    }
    ++outer.index.back();
    return true;
  }

  bool start_array(std::size_t /*size*/) override {
    OpenObject& object = open_.back();
    if (object.index.size() == object.shape.size()) {
      if (!object.numbers.empty() || !object.scenes.empty()) {
        fail(fmt::format("a list stands among {}", object.scenes.empty() ? "numbers" : "objects"));
      }
      object.shape.push_back(kUnknown);
    }
    descend();
    object.index.push_back(0);
    take_leading_numbers();
    return true;
  }

  bool end_array() override {
    OpenObject& object = open_.back();
    const std::size_t length = object.index.back();
    object.index.pop_back();
    --depth_;
    std::size_t& expected = object.shape[object.index.size()];
    if (expected != kUnknown && expected != length) {
      fail(fmt::format("it has {}, but the lists before it have {}", counted(length, "item"), expected));
    }
    expected = length;
    if (!object.index.empty()) {
      ++object.index.back();
      return true;
    }
    const bool empty_scenes = length == 0 && (object.key == "surfaces" || object.key == "local");
    return !object.scenes.empty() || empty_scenes ? store(std::move(object.scenes))
                                                  : store(Array(std::move(object.numbers), object.shape));
  }

  bool parse_error(std::size_t position, const std::string& /*token*/,
                   const Json::exception& error) override {
    position += taken_;
    const std::string_view before = text_.substr(0, position == 0 ? 0 : position - 1);
    const std::size_t column = before.size() - (before.rfind('\n') + 1);
    // Keep the cause alone: the library's message starts with its own code, and quotes raw bytes.
    std::string_view cause = error.what();
    const std::size_t dash = cause.find(" - ");
    cause.remove_prefix(dash == std::string_view::npos ? cause.find("] ") + 2 : dash + 3);
    const std::string_view near = text_.substr(before.size(), 12);
    throw Error(
        fmt::format("{}, line {}, column {}: {}{}", source_, std::ranges::count(before, '\n') + 1, column + 1,
                    cause.substr(0, cause.find("; last read")),
                    near.starts_with("NaN") ? "; JSON has no NaN, so write null for a missing value" : ""));
  }

 private:
  static constexpr std::size_t kUnknown = -1;

  /// An object that is being read, with the value of its latest key.
  struct OpenObject {
    Scene scene;
    std::string key;
    std::vector<std::size_t> index;  // The place in each list that is open.
    Array::Shape shape;              // The length of the lists at each depth so far.
    std::vector<double> numbers;
    std::vector<Scene> scenes;
  };

  /// Fast path, after the parser has read a list's opening bracket: consumes the numbers that follow, several
  /// times faster than the parser would. The parser resumes at the first other item, or at the closing
  /// bracket.
  void take_leading_numbers() {
    constexpr std::string_view kNull = "null";
    for (std::string_view ahead = rest_;;) {
      skip_json_spaces(ahead);
      double value = kMissing;
      const bool is_null = ahead.starts_with(kNull);
      if (!is_null && !(starts_json_number(ahead) && take_number(ahead, DecimalMark::point, value))) {
        return;
      }
      ahead.remove_prefix(is_null ? kNull.size() : 0);
      skip_json_spaces(ahead);
      if (ahead.starts_with(',')) {
        ahead.remove_prefix(1);
        skip_json_spaces(ahead);
        // The parser must see a comma that has no item after it.
        if (!starts_json_number(ahead) && !ahead.starts_with(kNull)) {
          return;
        }
      } else if (!ahead.starts_with(']')) {
        return;
      }
      number(value);
      taken_ += rest_.size() - ahead.size();
      rest_ = ahead;
    }
  }

  bool number(double value) {
    OpenObject& object = open_.back();
    if (object.index.empty()) {
      return store(value);
    }
    if (object.index.size() != object.shape.size() || !object.scenes.empty()) {
      fail(fmt::format("a number stands among {}", object.scenes.empty() ? "lists" : "objects"));
    }
    make_room(object.numbers, 1, source_);
    object.numbers.push_back(value);
    ++object.index.back();
    return true;
  }

  bool single(Value value, std::string_view spelling) {
    if (!open_.back().index.empty()) {
      fail(fmt::format("{} is not a number", spelling));
    }
    return store(std::move(value));
  }

  bool store(Value value) {
    OpenObject& object = open_.back();
    object.scene.set(object.key, std::move(value));
    object = {std::move(object.scene)};
    return true;
  }

  void descend() {
    if (++depth_ > kDeepestNesting) {
      throw Error(
          fmt::format("{}: lists and objects are nested more than {} deep", source_, kDeepestNesting));
    }
  }

  [[noreturn]] void fail(std::string_view cause) const {
    std::string place;
    for (const OpenObject& object : open_) {
      place += (place.empty() ? "" : ".") + object.key;
      for (const std::size_t index : object.index) {
        place += fmt::format("[{}]", index);
      }
    }
    throw Error(fmt::format("{}, at {}: {}", source_, quote(place), cause));
  }

  std::string_view text_;
  std::string_view rest_;
  std::size_t taken_ = 0;  // The characters that the parser never saw.
  std::string source_;
  std::vector<OpenObject> open_;
  std::size_t depth_ = 0;
};

}  // namespace

Value parse_value(std::string_view json) {
  const std::string_view text = trimmed(json);
  // JSON would refuse .5 and +2.
  if (const auto number = text.find(',') == std::string_view::npos ? parse_ungrouped(text) : std::nullopt) {
    return *number;
  }
  const std::string lower = lower_case(text);
  const bool word = !text.empty() && lower.front() >= 'a' && lower.front() <= 'z';
  if (word && text != "true" && text != "false" && text != "null") {
    return std::string(text);
  }
  return SceneBuilder(text, quote(text)).build();
}

Scene io::read_json(const std::filesystem::path& path, const ReadOptions& /*options*/) {
  TextFile file(path);
  const std::string text = file.rest();
  const Value value = SceneBuilder(text, file.name()).build();
  if (value.scenes() == nullptr || text[text.find_first_not_of(" \t\r\n")] == '[') {
    file.fail(R"(a scene is a JSON object, such as {"values": [[0, 1], [2, 3]]})");
  }
  return value.scenes()->front();
}

}  // namespace taut
