#include "document/document.hpp"

#include <algorithm>
#include <atomic>
#include <utility>

#include "document/stopwatch.hpp"

namespace taut::viewer {
namespace {

std::uint64_t next_revision() {
  static std::atomic<std::uint64_t> last = 0;
  return ++last;
}

/// Each entry may hold a copy of the data, so a large grid keeps fewer: about a gigabyte's worth.
std::size_t history_depth(const SceneModel& model) {
  const std::size_t bytes = model.data_count() * model.surface().dimension() * sizeof(double);
  return std::clamp<std::size_t>((std::size_t{1} << 30U) / bytes, 10, 1000);
}

}  // namespace

Document::Document(Scene scene, const Run& run) {
  build(std::move(scene), run);
  committed_ = shown_;
}

void Document::build(Scene scene, const Run& run) {
  const Stopwatch watch;
  shown_ = std::make_shared<const SceneModel>(std::move(scene), run);
  build_seconds_ = watch.seconds();
  revision_ = next_revision();
  refusal_.clear();
}

bool Document::preview(const SceneEdit& edit) {
  try {
    Scene scene = committed_->scene();
    edit(scene);
    build(std::move(scene), committed_->run());
    return true;
  } catch (const Error& error) {
    refusal_ = error.what();
    return false;
  }
}

void Document::commit() {
  if (shown_ == committed_) {
    return;
  }
  undo_stack_.push_back({committed_->scene(), std::exchange(version_, revision_)});
  if (undo_stack_.size() > history_depth(*shown_)) {
    undo_stack_.pop_front();
  }
  redo_stack_.clear();
  committed_ = shown_;
}

void Document::cancel() {
  refusal_.clear();
  if (shown_ != committed_) {
    shown_ = committed_;
    revision_ = next_revision();
  }
}

bool Document::apply(const SceneEdit& edit) {
  cancel();
  const bool accepted = preview(edit);
  commit();
  return accepted;
}

void Document::restore(std::deque<HistoryEntry>& from, std::deque<HistoryEntry>& to) {
  if (from.empty()) {
    return;
  }
  build(from.back().scene, committed_->run());
  to.push_back({committed_->scene(), std::exchange(version_, from.back().version)});
  from.pop_back();
  committed_ = shown_;
}

}  // namespace taut::viewer
