// Descriptions of the keys that several schemes take.
#pragma once

#include <initializer_list>
#include <string_view>
#include <vector>

#include "taut/schemes.hpp"

namespace taut::scheme {

/// The upper limit of a range that ends at π, high enough to admit π rounded up.
constexpr double kPiAsTyped = 3.1416;
constexpr std::string_view kLikeValues = "the shape of \"values\"";

Parameter data_key(std::string_view name, std::string_view shape, std::string_view help);
Parameter choice_key(std::string_view name, std::vector<std::string_view> choices, std::string_view help);
/// A tension of a rational cubic: 1 by default, and any positive number within reason.
Parameter tension_key(std::string_view name, std::string_view shape, std::string_view help);
/// Data that are 1 by default.
Parameter weights_key(std::string_view name, std::string_view shape, std::string_view help);
Parameter continuity_key(std::string_view help);
Parameter slopes_key();
Parameter local_key(std::vector<std::string_view> places, std::string_view help);
/// The same parameter, which also takes "auto".
Parameter or_auto(Parameter parameter);

/// The keys of a GridData that takes no derivatives, followed by the scheme's own.
std::vector<Parameter> value_keys(std::initializer_list<Parameter> own);
/// The same, with the derivatives and `slopes`.
std::vector<Parameter> grid_keys(std::initializer_list<Parameter> own);
/// The keys of a curve's GridData, followed by the scheme's own.
std::vector<Parameter> curve_keys(std::initializer_list<Parameter> own);

}  // namespace taut::scheme
