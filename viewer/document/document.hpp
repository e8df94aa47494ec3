// The scene being edited, with its history.
#pragma once

#include <cstdint>
#include <deque>
#include <memory>
#include <string>

#include "document/edits.hpp"

namespace taut::viewer {

/// A drag is many calls of `preview` and one of `commit`, and so is one step to undo.
class Document {
 public:
  /// Throws an Error if the scheme refuses the scene.
  explicit Document(Scene scene, const Run& run = {});

  /// What is shown: the last preview that the scheme accepted, or else the committed scene.
  [[nodiscard]] const SceneModel& model() const { return *shown_; }
  [[nodiscard]] const SceneModel& committed() const { return *committed_; }
  /// Identifies the model on show, uniquely across all documents; caches use it as their key.
  [[nodiscard]] std::uint64_t revision() const { return revision_; }
  /// Why the last edit was refused; empty if it was not.
  [[nodiscard]] const std::string& refusal() const { return refusal_; }
  [[nodiscard]] double build_seconds() const { return build_seconds_; }

  /// Shows the committed scene with this edit, if the scheme accepts that.
  bool preview(const SceneEdit& edit);
  void commit();
  void cancel();
  bool apply(const SceneEdit& edit);
  void dismiss_refusal() { refusal_.clear(); }

  [[nodiscard]] bool can_undo() const { return !undo_stack_.empty(); }
  [[nodiscard]] bool can_redo() const { return !redo_stack_.empty(); }
  void undo() { restore(undo_stack_, redo_stack_); }
  void redo() { restore(redo_stack_, undo_stack_); }

  /// Whether the committed scene differs from the one that was opened or last saved.
  [[nodiscard]] bool is_modified() const { return version_ != saved_version_; }
  void mark_saved() { saved_version_ = version_; }

 private:
  struct HistoryEntry {
    Scene scene;
    std::uint64_t version = 0;
  };

  void build(Scene scene, const Run& run);
  void restore(std::deque<HistoryEntry>& from, std::deque<HistoryEntry>& to);

  std::shared_ptr<const SceneModel> shown_;
  std::shared_ptr<const SceneModel> committed_;
  std::deque<HistoryEntry> undo_stack_;
  std::deque<HistoryEntry> redo_stack_;
  std::uint64_t revision_ = 0;
  std::uint64_t version_ = 0;
  std::uint64_t saved_version_ = 0;
  std::string refusal_;
  double build_seconds_ = 0;
};

}  // namespace taut::viewer
