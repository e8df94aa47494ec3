// Opens, reloads, saves and exports the session's scene, and asks before unsaved edits are lost.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "document/file_watch.hpp"
#include "document/scene_source.hpp"
#include "interaction/session.hpp"
#include "taut/files.hpp"

namespace taut::viewer {

/// Failures become the session's notice, and leave what is shown as it was.
class FileController {
 public:
  /// An action that would lose edits, and so waits for the user to confirm it.
  struct DiscardPrompt {
    std::string text;
    std::function<void()> proceed;
  };

  /// `input` is what `source` gave when the session was made; `input.scene` is not used.
  FileController(Session& session, SceneSource source, const Input& input);

  [[nodiscard]] const std::string& name() const { return source_.name; }
  /// Where a dialog should offer to write a file with this extension. It is never an input that must
  /// not be overwritten.
  [[nodiscard]] std::filesystem::path suggestion(std::string_view extension) const;

  void open(const SceneSource& source);
  void reload();
  /// Reloads if a file has changed, and says whether one has.
  bool poll();
  [[nodiscard]] bool is_watching() const { return !files_.empty(); }

  /// Whether `save` may write over the file that was read.
  [[nodiscard]] bool can_save_in_place() const { return in_place_; }
  /// Only if `can_save_in_place()`.
  bool save();
  bool save_as(std::filesystem::path path);
  /// Writes about `side` squared samples, as a mesh or whatever else the extension names.
  bool export_samples(const std::filesystem::path& path, std::size_t side);
  /// Throws if the scene was read from that file.
  void refuse_to_overwrite(const std::filesystem::path& path) const;
  /// Runs an action, and returns whether it succeeded.
  bool attempt(const std::function<void()>& action);

  /// Proceeds at once if there is nothing to lose, and otherwise raises a prompt.
  void confirm_discard(std::string text, std::function<void()> proceed);
  [[nodiscard]] const std::optional<DiscardPrompt>& prompt() const { return prompt_; }
  void answer(bool proceed);

 private:
  void adopt(SceneSource source, const Input& input);
  [[nodiscard]] bool is_input(const std::filesystem::path& path) const;
  [[nodiscard]] bool is_own_scene(const std::filesystem::path& path) const;

  Session& session_;
  SceneSource source_;
  std::vector<std::filesystem::path> files_;
  FileWatch watch_;
  bool is_scene_ = false;  // The first of `files_` is a taut scene.
  bool in_place_ = false;
  std::optional<DiscardPrompt> prompt_;
};

}  // namespace taut::viewer
