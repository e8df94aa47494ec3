#include "schemes/overrides.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "scene/key_path.hpp"
#include "schemes/registry.hpp"

namespace taut {
namespace {

/// Keys that mean the same in every scheme that takes them.
bool is_common(std::string_view key) {
  constexpr auto kCommon = std::to_array<std::string_view>(
      {"values", "x", "y", "dx", "dy", "dxy", "dxx", "dyy", "slopes", "closed", "tension"});
  return std::ranges::find(kCommon, key) != kCommon.end();
}

/// Erases the keys that do not carry over to the next scheme, and adds their names to `dropped`.
void leave_scheme(Scene& scene, const Scheme& next, std::vector<std::string_view>& dropped) {
  const auto old = std::ranges::find(schemes(), scheme::name_in(scene), &Scheme::name);
  if (old == schemes().end() || old->name == next.name) {
    return;
  }
  for (const Parameter& parameter : old->parameters) {
    const Parameter* same = is_common(parameter.name) ? next.find(parameter.name) : nullptr;
    const Value* value = scene.find(parameter.name);
    const bool carries = same != nullptr && value != nullptr &&
                         (value->text() == nullptr || std::ranges::count(same->choices, *value->text()) > 0);
    if (!carries && scene.erase(parameter.name) && std::ranges::count(dropped, parameter.name) == 0) {
      dropped.push_back(parameter.name);
    }
  }
}

/// Erases the keys that would take precedence over a new value of `key`.
void erase_replaced_keys(Scene& scene, std::string_view key) {
  if (key != "tension") {
    return;
  }
  for (const std::string_view part : {"tension_x", "tension_y", "tension_start", "tension_end"}) {
    scene.erase(part);
  }
  if (const scheme::SchemeDefinition* definition = scheme::find_definition(scheme::name_in(scene))) {
    for (const std::string_view other : definition->replaced_by_tension) {
      scene.erase(other);
    }
  }
}

void override_in(Scene& scene, std::string_view key, const Value& value,
                 std::vector<std::string_view>& dropped) {
  if (const Value* list = scene.find("surfaces");
      list != nullptr && list->scenes() != nullptr && key != "surfaces") {
    std::vector<Scene> surfaces = *list->scenes();
    for (Scene& surface : surfaces) {
      override_in(surface, key, value, dropped);
    }
    scene.set("surfaces", std::move(surfaces));
    return;
  }
  if (key == "scheme" && value.text() != nullptr) {
    leave_scheme(scene, scheme_named(*value.text()), dropped);
  }
  erase_replaced_keys(scene, key);
  scene.set(key, value);
}

void set_in(Scene& scene, std::string_view path, double number) {
  const std::string_view whole = path;
  const std::string_view key = scheme::take_step(path);
  if (const Value* list = scene.find("surfaces"); list != nullptr && list->scenes() != nullptr) {
    std::vector<Scene> surfaces = *list->scenes();
    if (key == "surfaces") {
      Scene& chosen = surfaces[scheme::take_index(path, key, surfaces.size())];
      set_in(chosen, path, number);
    }
    for (std::size_t k = 0; key != "surfaces" && k < surfaces.size(); ++k) {
      set_in(surfaces[k], whole, number);
    }
    scene.set("surfaces", std::move(surfaces));
    return;
  }
  const Scheme& description = scheme_named(scheme::name_in(scene));
  const Parameter* parameter = description.find(key);
  if (parameter == nullptr) {
    scheme::refuse_key(key, description, schemes());
  }
  if (path.empty()) {
    erase_replaced_keys(scene, key);
  }
  scheme::set_element(scene, *parameter, path, number);
}

}  // namespace

void override_key(Scene& scene, std::string_view key, const Value& value, const Notify& notify) {
  std::vector<std::string_view> dropped;
  override_in(scene, key, value, dropped);
  if (!dropped.empty() && notify) {
    notify(fmt::format("dropped \"{}\", which scheme {} cannot take over", fmt::join(dropped, "\", \""),
                       *value.text()));
  }
}

void scheme::set_number(Scene& scene, std::string_view path, double number) {
  try {
    set_in(scene, path, number);
  } catch (const Error& error) {
    throw Error(fmt::format("cannot vary {}: {}", path, error.what()));
  }
}

}  // namespace taut
