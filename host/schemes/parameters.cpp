#include "schemes/parameters.hpp"

#include <utility>

namespace taut::scheme {

Parameter data_key(std::string_view name, std::string_view shape, std::string_view help) {
  return {.name = name, .kind = Parameter::Kind::data, .shape = shape, .help = help};
}

Parameter choice_key(std::string_view name, std::vector<std::string_view> choices, std::string_view help) {
  return {.name = name, .kind = Parameter::Kind::choice, .help = help, .choices = std::move(choices)};
}

Parameter tension_key(std::string_view name, std::string_view shape, std::string_view help) {
  return {.name = name,
          .kind = Parameter::Kind::number,
          .shape = shape,
          .help = help,
          .initial = 1,
          .low = 1e-6,
          .high = 1e12,
          .slider_low = 0.2,
          .slider_high = 50,
          .logarithmic = true};
}

Parameter weights_key(std::string_view name, std::string_view shape, std::string_view help) {
  return {.name = name, .kind = Parameter::Kind::data, .shape = shape, .help = help, .initial = 1};
}

Parameter continuity_key(std::string_view help) {
  return {.name = "continuity",
          .kind = Parameter::Kind::integer,
          .help = help,
          .initial = 2,
          .low = 0,
          .high = 10,
          .slider_low = 0,
          .slider_high = 5};
}

Parameter slopes_key() {
  return choice_key("slopes", {"bounded", "monotone", "smooth", "spline"},
                    "How derivatives are estimated: bounded by default for heights, and smooth for points.");
}

Parameter local_key(std::vector<std::string_view> places, std::string_view help) {
  return {.name = "local", .kind = Parameter::Kind::local, .help = help, .choices = std::move(places)};
}

Parameter or_auto(Parameter parameter) {
  parameter.choices = {"auto"};
  return parameter;
}

std::vector<Parameter> value_keys(std::initializer_list<Parameter> own) {
  std::vector<Parameter> keys{
      data_key("values", "[ny][nx] heights or [ny][nx][3] points", "The data. A null is missing."),
      data_key("x", "[nx]", "The nodes along a row; 0, 1, 2, ... by default."),
      data_key("y", "[ny]", "The nodes along a column; 0, 1, 2, ... by default."),
      choice_key("closed", {"none", "x", "y", "xy"},
                 "The axes on which the last node repeats the first, with a smooth seam."),
  };
  keys.insert(keys.end(), own);
  return keys;
}

std::vector<Parameter> grid_keys(std::initializer_list<Parameter> own) {
  std::vector<Parameter> keys = value_keys({
      data_key("dx", kLikeValues, "Slopes along x, in place of estimates."),
      data_key("dy", kLikeValues, "Slopes along y, in place of estimates."),
      data_key("dxy", kLikeValues, "Twists, for a scheme that uses them."),
      data_key("dxx", kLikeValues, "Second derivatives along x, for a scheme that uses them."),
      data_key("dyy", kLikeValues, "Second derivatives along y, for a scheme that uses them."),
      slopes_key(),
  });
  keys.insert(keys.end(), own);
  return keys;
}

std::vector<Parameter> curve_keys(std::initializer_list<Parameter> own) {
  std::vector<Parameter> keys{
      data_key("values", "[n] heights or [n][2 or 3] points", "The data. A null is missing."),
      data_key("x", "[n]", "The nodes' coordinates, or parameters; 0, 1, 2, ... by default."),
      data_key("dx", kLikeValues, "First derivatives, in place of estimates."),
      data_key("dxx", kLikeValues, "Second derivatives, for a scheme that uses them."),
      slopes_key(),
      choice_key("closed", {"none", "x"}, "With x, the last node repeats the first, with a smooth seam."),
  };
  keys.insert(keys.end(), own);
  return keys;
}

}  // namespace taut::scheme
