#include "taut/schemes.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <memory>

#include "cli/commands.hpp"
#include "cli/input_options.hpp"

namespace taut::cli {
namespace {

std::string accepted(const Parameter& key) {
  using Kind = Parameter::Kind;
  switch (key.kind) {
    case Kind::number:
    case Kind::integer:
      return fmt::format("from {:g} to {:g}{}{}; {:g} by default", key.low, key.high,
                         key.choices.empty() ? "" : ", or ", fmt::join(key.choices, ", "), key.initial);
    case Kind::choice:
      return fmt::format("one of {}", fmt::join(key.choices, ", "));
    case Kind::local:
      return fmt::format("each at a {}", fmt::join(key.choices, ", "));
    default:
      return "";
  }
}

void explain(const Scheme& scheme) {
  fmt::print("{}: {}\n\n", scheme.name, scheme.help);
  for (const Parameter& key : scheme.parameters) {
    fmt::print("  {}{}{}\n      {}\n", key.name, key.shape.empty() ? "" : "  ", key.shape, key.help);
    if (const std::string values = accepted(key); !values.empty()) {
      fmt::print("      ({})\n", values);
    }
  }
}

}  // namespace

Command schemes_command() {
  const auto chosen = std::make_shared<const Scheme*>();
  const Option name{"NAME", "", "The scheme to explain; with none, all are listed",
                    [chosen](const std::string& text) { *chosen = &scheme_named(text); }};
  return {"schemes",
          "List the schemes, or explain the keys of one",
          {{"Options", {name}}},
          "Examples:\n  taut schemes\n  taut schemes coons",
          [chosen] {
            if (*chosen != nullptr) {
              explain(**chosen);
            } else {
              fmt::print("{}", schemes_help());
            }
            return 0;
          }};
}

}  // namespace taut::cli
