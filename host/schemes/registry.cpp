#include "taut/schemes.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "base/words.hpp"
#include "schemes/recipe.hpp"

namespace taut {
namespace {

constexpr int kSceneVersion = 1;

const std::vector<scheme::Recipe>& recipes() {
  static const std::vector<scheme::Recipe> table{
      scheme::tensor(),      scheme::coons(),         scheme::coons_bicubic(), scheme::network(),
      scheme::quintic(),     scheme::blend(),         scheme::three_point(),   scheme::nurbs(),
      scheme::cubic_curve(), scheme::quintic_curve(), scheme::conic(),
  };
  return table;
}

void check_version(const Scene& scene) {
  const Value* version = scene.find("version");
  if (version == nullptr) {
    return;
  }
  if (version->numbers() == nullptr || version->numbers()->rank() != 0) {
    throw Error(fmt::format("\"version\" takes the number {}", kSceneVersion));
  }
  if (const double number = (*version->numbers())(); number != kSceneVersion) {
    throw Error(fmt::format("the scene has version {}, and this release of taut reads version {}", number,
                            kSceneVersion));
  }
}

/// Keys that mean the same in every scheme that takes them.
bool is_common(std::string_view key) {
  constexpr auto kCommon = std::to_array<std::string_view>(
      {"values", "x", "y", "dx", "dy", "dxy", "dxx", "dyy", "slopes", "closed", "tension"});
  return std::ranges::find(kCommon, key) != kCommon.end();
}

/// Drops what does not carry over to another scheme, and adds the names to `dropped`.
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
  if (key == "tension") {
    for (const std::string_view part : {"tension_x", "tension_y", "tension_start", "tension_end"}) {
      scene.erase(part);
    }
    if (scheme::name_in(scene) == "quintic-curve") {
      scene.erase("weights");
    }
  }
  scene.set(key, value);
}

}  // namespace

const Parameter* Scheme::find(std::string_view key) const {
  const auto parameter = std::ranges::find(parameters, key, &Parameter::name);
  return parameter == parameters.end() ? nullptr : &*parameter;
}

const std::vector<Scheme>& schemes() {
  static const std::vector<Scheme> descriptions = [] {
    std::vector<Scheme> all(recipes().size());
    std::ranges::transform(recipes(), all.begin(), &scheme::Recipe::description);
    return all;
  }();
  return descriptions;
}

const Scheme& scheme_named(std::string_view name) {
  const auto scheme = std::ranges::find(schemes(), name, &Scheme::name);
  if (scheme == schemes().end()) {
    std::vector<std::string_view> names(schemes().size());
    std::ranges::transform(schemes(), names.begin(), &Scheme::name);
    throw Error(fmt::format("unknown scheme \"{}\"; {}", name, suggestion(name, names)));
  }
  return *scheme;
}

void override_key(Scene& scene, std::string_view key, const Value& value, const Notify& notify) {
  std::vector<std::string_view> dropped;
  override_in(scene, key, value, dropped);
  if (!dropped.empty() && notify) {
    notify(fmt::format("dropped \"{}\", which scheme {} cannot take over", fmt::join(dropped, "\", \""),
                       *value.text()));
  }
}

std::vector<Scene> scheme::split(const Scene& scene) {
  check_version(scene);
  const Value* list = scene.find("surfaces");
  if (list == nullptr) {
    return {scene};
  }
  if (list->scenes() == nullptr || list->scenes()->empty()) {
    throw Error("\"surfaces\" takes a list of one or more scenes");
  }
  for (const auto& [key, value] : scene.entries()) {
    if (key != "version" && key != "surfaces") {
      throw Error(fmt::format(R"("{}" cannot stand beside "surfaces"; put it in each surface)", key));
    }
  }
  return *list->scenes();
}

std::string_view scheme::name_in(const Scene& scene) {
  const Value* name = scene.find("scheme");
  if (name != nullptr && name->text() == nullptr) {
    throw Error("\"scheme\" takes the name of a scheme");
  }
  return name != nullptr ? *name->text() : schemes().front().name;
}

scheme::Model scheme::build_model(const Scene& scene, std::shared_ptr<BuildCache> shelf) {
  check_version(scene);
  if (scene.contains("surfaces")) {
    throw Error(R"(an entry of "surfaces" cannot have "surfaces" of its own)");
  }
  const Scheme& description = scheme_named(name_in(scene));
  return recipes()[&description - schemes().data()].build(Keys(scene, description, std::move(shelf)));
}

}  // namespace taut
