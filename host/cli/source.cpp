#include "cli/source.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "base/text.hpp"
#include "cli/arguments.hpp"

namespace taut::cli {

Option Source::input_option() {
  return {"INPUT", "", fmt::format("A scene, a grid or patches: {}", fmt::join(input_extensions(), " ")),
          [this](const std::string& text) { path_ = text; }, Option::Count::required};
}

OptionGroup Source::reading_group() {
  OptionGroup group = options_.reading_group();
  group.options.push_back({"--surface", "I", "Take one of several surfaces, counted from 0",
                           [this](const std::string& text) { surface_ = to_count(text, 0); }});
  return group;
}

Surface Source::build(unsigned threads, const Notify& notify) {
  input_ = options_.load(path_, notify);
  try {
    Surface all(input_.scene, threads);
    if (surface_.value_or(0) >= all.count()) {
      throw Error(fmt::format("it has {}, counted from 0, so there is no surface {}",
                              counted(all.count(), "surface"), surface_.value_or(0)));
    }
    if (surface_) {
      all = all[*surface_];
      input_.scene = all.scene();
    }
    return all;
  } catch (const Error& error) {
    throw Error(fmt::format("{}: {}", path_.string(), error.what()));
  }
}

Surface Source::build(unsigned threads, const Notify& notify, WhereOptions& where) {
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
  return surface;
}

void Source::refuse_to_overwrite(const std::filesystem::path& output) const {
  for (const std::filesystem::path& file : input_.files) {
    cli::refuse_to_overwrite(file, output);
  }
}

void refuse_to_overwrite(const std::filesystem::path& input, const std::filesystem::path& output) {
  if (std::error_code absent; std::filesystem::equivalent(input, output, absent)) {
    throw FileError(
        fmt::format("{} is an input, and will not be overwritten; choose another output", output.string()));
  }
}

}  // namespace taut::cli
