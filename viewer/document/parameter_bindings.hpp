// Connects sliders and sweeps to the parameters that the schemes describe. No scheme is named here.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "document/edits.hpp"
#include "taut/schemes.hpp"

namespace taut::viewer {

/// A number that a slider or a sweep can set.
struct ParameterBinding {
  std::string label;
  const Parameter* parameter = nullptr;
  double value = 0;
  std::string note;  ///< Shown in place of the value where there is no single one: "varies", "auto".
  std::function<SceneEdit(double)> set;
  std::vector<std::string_view> words;  ///< What the parameter accepts besides numbers.
};

/// One for each numeric parameter of the first part's scheme. Each sets its parameter on every part.
std::vector<ParameterBinding> scheme_bindings(const SceneModel& model);

/// One for each parameter that the scheme allows to be set on this element alone.
std::vector<ParameterBinding> local_bindings(const SceneModel& model, const GridElement& element);

}  // namespace taut::viewer
