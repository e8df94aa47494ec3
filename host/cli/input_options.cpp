#include "cli/input_options.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <optional>

#include "base/missing.hpp"
#include "base/parse_number.hpp"
#include "base/words.hpp"
#include "cli/arguments.hpp"
#include "taut/schemes.hpp"

namespace taut::cli {
namespace {

std::string slopes_help() {
  const Parameter* slopes = schemes().front().find("slopes");
  return fmt::format("How derivatives are estimated: {}", fmt::join(slopes->choices, ", "));
}

}  // namespace

OptionGroup InputOptions::reading_group() {
  const auto take_nodata = [this](const std::string& text) {
    const std::optional<double> word = means_missing(text) ? kMissing : parse_infinity(text);
    reading_.nodata = word ? *word : to_number(text);
  };
  return {"Reading",
          {{"--layout", "NAME", "How a text table is arranged: auto, matrix, table (axis headers) or xyz",
            [this](const std::string& text) { reading_.layout = layout_named(text); }},
           {"--no-fill", "", "Keep four curves that close a loop, rather than fill them with a Coons patch",
            [this](const std::string& /*text*/) { reading_.fill = false; }},
           {"--nodata", "VALUE", "The value that marks a missing node of a grid file", take_nodata},
           flag("--untrimmed", "Ignore trims, and take each surface whole", reading_.untrimmed),
           {"--variable", "NAME", "The entry, band or subdataset to read, of a file that holds several",
            [this](const std::string& text) { reading_.variable = text; }}}};
}

OptionGroup InputOptions::shape_group() {
  const auto setter = [this](const char* key) {
    return [this, key](const std::string& text) { keys_.emplace_back(key, parse_value(text)); };
  };
  const auto take_key = [this](const std::string& text) {
    const std::size_t equals = text.find('=');
    if (equals == 0 || equals == std::string::npos) {
      throw UsageError(fmt::format("{} is not KEY=JSON, such as tension_x=[1,4,1]", quote(text)));
    }
    const std::string key = text.substr(0, equals);
    // A change of scheme drops keys, so it must come before those that were given with it.
    keys_.emplace(key == "scheme" ? keys_.begin() : keys_.end(), key, parse_value(text.substr(equals + 1)));
  };
  return {"Shape",
          {{"--scheme", "NAME", "One of the schemes below; the old scheme's own keys are dropped",
            setter("scheme")},
           {"--slopes", "NAME", slopes_help(), setter("slopes")},
           {"--tension", "T", "1 is loose, and more is tighter; replaces tension_x and tension_y",
            setter("tension")},
           {"--set", "KEY=JSON", "Set any key of the scene; may be repeated", take_key,
            Option::Count::repeated}}};
}

void InputOptions::shape(Scene& scene, const Notify& notify) const { override_keys(scene, keys_, notify); }

Input InputOptions::load(const std::filesystem::path& path, const Notify& notify) const {
  ReadOptions options = reading_;
  options.notify = notify;
  return read_input(path, options, keys_);
}

std::string schemes_help() {
  std::string help = "Schemes, and the keys that shape them (\"taut schemes NAME\" explains each):\n";
  for (const Scheme& scheme : schemes()) {
    std::vector<std::string_view> keys;
    for (const Parameter& parameter : scheme.parameters) {
      if (parameter.kind != Parameter::Kind::data) {
        keys.push_back(parameter.name);
      }
    }
    help += fmt::format("  {:<15}{}\n", scheme.name, scheme.help);
    help += keys.empty() ? "" : fmt::format("  {:<15}  {}\n", "", fmt::join(keys, ", "));
  }
  return help;
}

}  // namespace taut::cli
