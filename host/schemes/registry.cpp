#include "schemes/registry.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "base/words.hpp"

// One line for each scheme, the default first. Each names a function that returns a SchemeDefinition, in the
// file of the same name in surfaces/ or curves/.
#define TAUT_FOR_EACH_SCHEME(X) \
  X(tensor)                     \
  X(coons)                      \
  X(coons_bicubic)              \
  X(network)                    \
  X(quintic)                    \
  X(blend)                      \
  X(three_point)                \
  X(nurbs)                      \
  X(cubic_curve)                \
  X(quintic_curve)              \
  X(conic)

namespace taut {

#define TAUT_DECLARE_SCHEME(name) SchemeDefinition name();
namespace scheme {
TAUT_FOR_EACH_SCHEME(TAUT_DECLARE_SCHEME)
}  // namespace scheme

namespace {

constexpr int kSceneVersion = 1;

const std::vector<scheme::SchemeDefinition>& definitions() {
#define TAUT_LIST_SCHEME(name) scheme::name(),
  static const std::vector<scheme::SchemeDefinition> table{TAUT_FOR_EACH_SCHEME(TAUT_LIST_SCHEME)};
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

}  // namespace

const std::vector<Scheme>& schemes() {
  static const std::vector<Scheme> descriptions = [] {
    std::vector<Scheme> all(definitions().size());
    std::ranges::transform(definitions(), all.begin(), &scheme::SchemeDefinition::description);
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

const scheme::SchemeDefinition* scheme::find_definition(std::string_view name) {
  const auto found = std::ranges::find(schemes(), name, &Scheme::name);
  return found == schemes().end() ? nullptr : &definitions()[found - schemes().begin()];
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

scheme::Model scheme::build_model(const Scene& scene, std::shared_ptr<BuildCache> cache) {
  check_version(scene);
  if (scene.contains("surfaces")) {
    throw Error(R"(an entry of "surfaces" cannot have "surfaces" of its own)");
  }
  const Scheme& description = scheme_named(name_in(scene));
  return find_definition(description.name)->build(Keys(scene, description, schemes(), std::move(cache)));
}

}  // namespace taut
