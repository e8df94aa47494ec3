#include "interaction/file_controller.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <exception>
#include <system_error>
#include <utility>

#include "core/assert.hpp"

namespace taut::viewer {

namespace fs = std::filesystem;

FileController::FileController(Session& session, SceneSource source, const Input& input) : session_(session) {
  adopt(std::move(source), input);
}

void FileController::adopt(SceneSource source, const Input& input) {
  source_ = std::move(source);
  files_ = input.files;
  watch_ = FileWatch(files_);
  is_scene_ = input.is_scene;
  // Saving over a scene that refers to a data file would replace the reference with a copy of the data.
  in_place_ = is_scene_ && files_.size() == 1;
}

bool FileController::is_input(const fs::path& path) const {
  std::error_code absent;
  return std::ranges::any_of(files_,
                             [&](const fs::path& file) { return fs::equivalent(file, path, absent); });
}

bool FileController::is_own_scene(const fs::path& path) const {
  std::error_code absent;
  return is_scene_ && fs::equivalent(files_.front(), path, absent);
}

void FileController::refuse_to_overwrite(const fs::path& path) const {
  if (is_input(path)) {
    throw FileError(
        fmt::format("{} is an input, and will not be overwritten; choose another name", path.string()));
  }
}

fs::path FileController::suggestion(std::string_view extension) const {
  fs::path path = files_.empty() ? fs::path(source_.name) : files_.front();
  path.replace_extension(extension);
  if (is_input(path) && !is_own_scene(path)) {
    path.replace_filename(fmt::format("{}-taut{}", path.stem().string(), extension));
  }
  return path;
}

bool FileController::attempt(const std::function<void()>& action) {
  try {
    session_.dismiss();
    action();
    return true;
  } catch (const std::exception& error) {
    session_.notice = Notice{error.what(), true};
    return false;
  }
}

void FileController::open(const SceneSource& source) {
  confirm_discard(fmt::format("Opening {} would discard them.", source.name), [this, source] {
    attempt([&] {
      Input input = source.read(session_.notifier());
      session_.open(std::move(input.scene));
      adopt(source, input);
    });
  });
}

void FileController::reload() {
  confirm_discard("Reading the file again would discard them.", [this] {
    attempt([this] {
      Input input = source_.read(session_.notifier());
      session_.reload(std::move(input.scene));
      adopt(source_, input);
    });
  });
}

bool FileController::poll() {
  if (prompt_ || !watch_.poll()) {
    return false;
  }
  reload();
  if (prompt_) {
    prompt_->text = "The file has changed on disk. " + prompt_->text;
    // Saving there unasked would lose the other program's change instead.
    in_place_ = false;
  }
  return true;
}

bool FileController::save() {
  TAUT_ASSERT(can_save_in_place());
  return save_as(files_.front());
}

bool FileController::save_as(fs::path path) {
  return attempt([&] {
    if (path.extension() != ".json") {
      throw FileError(
          fmt::format("{}: a scene's name must end in .json, or taut could not read it", path.string()));
    }
    if (!is_own_scene(path)) {
      refuse_to_overwrite(path);
    }
    session_.stop_sweep(true);
    session_.drop();
    write_scene(path, session_.model().scene());
    session_.mark_saved();
    adopt(SceneSource::file(path), {.files = {path}, .is_scene = true});
    session_.notice = Notice{fmt::format("Saved {}", path.string())};
  });
}

bool FileController::export_samples(const fs::path& path, std::size_t side) {
  return attempt([&] {
    refuse_to_overwrite(path);
    const SceneModel& model = session_.model();
    const glm::ivec2 size = model.samples_per_part(side);
    WriteOptions options{.run = model.run()};
    if (model.surface().needs_f64() || session_.transform.needs_recentring(model)) {
      options.precision = Precision::f64;
    }
    const WriteReport report = write_samples(path, model.surface(), Grid::even(size.x, size.y), options);
    session_.notice = Notice{fmt::format("Wrote {} samples to {}", report.samples, path.string())};
  });
}

void FileController::confirm_discard(std::string text, std::function<void()> proceed) {
  prompt_ = DiscardPrompt{std::move(text), std::move(proceed)};
  if (!session_.document().is_modified()) {
    answer(true);
  }
}

void FileController::answer(bool proceed) {
  if (const std::optional<DiscardPrompt> asked = std::exchange(prompt_, std::nullopt); asked && proceed) {
    asked->proceed();
  }
}

}  // namespace taut::viewer
