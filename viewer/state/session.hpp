// Everything that the window shows, free of GL and ImGui.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "state/camera.hpp"
#include "state/document.hpp"
#include "state/look.hpp"
#include "state/memo.hpp"
#include "state/net.hpp"
#include "state/picking.hpp"
#include "state/sweep.hpp"

namespace taut::viewer {

/// All that the picture of the model depends on: while it stays equal, nothing is drawn again.
struct Picture {
  std::uint64_t revision = 0;
  Look look;
  Camera camera;
  Stage stage;
  std::optional<Place> selection;
  bool operator==(const Picture&) const = default;
};

struct Notice {
  std::string text;
  bool is_error = false;
};

class Session {
 public:
  Session(Scene scene, const Run& run);

  Look look;
  Camera camera;
  Stage stage;
  Site probe;  ///< Where the pointer last met the model.
  std::optional<Notice> notice;

  /// Shows another scene, framed afresh. If the scheme refuses it, this throws and nothing changes.
  void open(Scene scene);
  /// Shows a new state of the same scene, and keeps the camera and the look.
  void reload(Scene scene);

  [[nodiscard]] const Document& document() const { return document_; }
  [[nodiscard]] const Model& model() const { return document_.model(); }
  [[nodiscard]] Picture picture() const { return {document_.revision(), look, camera, stage, selection_}; }

  void apply(const Edit& edit);
  /// One move of a drag. A model that is slow to build waits for the `drop`.
  void drag(Edit edit);
  void drop();
  void undo();
  void redo();
  void mark_saved() { document_.mark_saved(); }
  /// Forgets the notice, and the reason for a refusal.
  void dismiss();
  [[nodiscard]] Notify notifier();

  void play(Knob knob, Interval range);
  void advance_sweep();
  /// Ends the play, at the value that it has reached or back where it began. Its plot stays.
  void stop_sweep(bool keep);
  [[nodiscard]] bool is_playing() const { return playing_; }
  [[nodiscard]] const std::optional<Sweep>& sweep() const { return sweep_; }

  void select(const std::optional<Place>& place) { selection_ = place; }
  [[nodiscard]] const std::optional<Place>& selection() const { return selection_; }

  void fit();
  void look_from(Viewpoint viewpoint);

  // These follow from the rest, and are worked out when first asked for.
  [[nodiscard]] const Survey& lattices() const;
  [[nodiscard]] Picker picker() const { return {model(), lattices(), stage, camera}; }
  [[nodiscard]] const std::vector<Pin>& pins() const;
  [[nodiscard]] const Net& net() const;
  [[nodiscard]] Interval colour_range() const;
  [[nodiscard]] const std::vector<Knob>& knobs() const;
  [[nodiscard]] const std::vector<Knob>& selection_knobs() const;
  /// The height from one contour line to the next.
  [[nodiscard]] double contour_step() const;

 private:
  void frame();
  void replace(Scene scene);
  /// Drops whatever refers to something that the model no longer has.
  void reconcile();

  Document document_;
  std::optional<Place> selection_;
  std::optional<Sweep> sweep_;
  bool playing_ = false;
  Edit awaiting_drop_;

  Memo<Survey, std::uint64_t> lattices_;
  Memo<std::vector<Pin>, std::uint64_t, std::optional<Place>, bool> pins_;
  Memo<Net, std::uint64_t> net_;
  Memo<Interval, std::uint64_t, Colouring> range_;
  Memo<std::vector<Knob>, std::uint64_t> knobs_;
  Memo<std::vector<Knob>, std::uint64_t, std::optional<Place>> selection_knobs_;
};

}  // namespace taut::viewer
