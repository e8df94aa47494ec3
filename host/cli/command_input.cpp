#include "cli/command_input.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "base/words.hpp"
#include "cli/arguments.hpp"
#include "taut/error.hpp"

namespace taut::cli {

Option CommandInput::input_option() {
  return {"INPUT", "", fmt::format("A scene, a grid or patches: {}", fmt::join(input_extensions(), " ")),
          [this](const std::string& text) { path_ = text; }, Option::Count::required};
}

OptionGroup CommandInput::reading_group() {
  OptionGroup group = options_.reading_group();
  group.options.push_back({"--surface", "I", "Take one of several surfaces, counted from 0",
                           [this](const std::string& text) { surface_ = to_count(text, 0); }});
  return group;
}

Surface CommandInput::build(unsigned threads, const Notify& notify) {
  input_ = options_.load(path_, notify);
  Surface all = build_surface(input_, threads);
  if (!surface_) {
    return all;
  }
  if (*surface_ >= all.count()) {
    throw Error(fmt::format("{}: it has {}, counted from 0, so there is no surface {}", path_.string(),
                            counted(all.count(), "surface"), *surface_));
  }
  input_.scene = all[*surface_].scene();
  return all[*surface_];
}

Surface CommandInput::build(unsigned threads, const Notify& notify, WhereOptions& where) {
  if (const auto bounds = where.bounds(notify)) {
    options_.read_only({.bounds = *bounds, .on_cut = [this, &where](const RasterFrame& whole) {
                          where.check_within(whole);
                          whole_ = whole;
                        }});
  }
  Surface surface = where.fitted(build(threads, notify), threads, notify);
  if (const std::optional<RasterFrame>& like = where.like()) {
    input_.scene = surface.scene();
    input_.files.insert(input_.files.end(), like->files.begin(), like->files.end());
  }
  if (!where.points_file().empty()) {
    input_.files.push_back(where.points_file());
  }
  return surface;
}

}  // namespace taut::cli
