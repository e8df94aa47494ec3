// The state of one window: the document, the view and the selection, and caches of derived data.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "display/display_options.hpp"
#include "display/net_wireframe.hpp"
#include "display/orbit_camera.hpp"
#include "display/point_markers.hpp"
#include "display/world_transform.hpp"
#include "document/document.hpp"
#include "document/sweep_animation.hpp"
#include "interaction/memoized.hpp"
#include "interaction/picker.hpp"

namespace taut::viewer {

/// All that the picture of the model depends on: while it stays equal, nothing is drawn again.
struct ViewState {
  std::uint64_t revision = 0;
  DisplayOptions display;
  OrbitCamera camera;
  WorldTransform transform;
  std::optional<GridElement> selection;
  bool operator==(const ViewState&) const = default;
};

struct Notice {
  std::string text;
  bool is_error = false;
};

class Session {
 public:
  Session(Scene scene, const Run& run);

  DisplayOptions display;
  OrbitCamera camera;
  WorldTransform transform;
  SurfaceLocation probe;  ///< Where the pointer last met the model.
  std::optional<Notice> notice;

  /// Shows another scene, and resets the view. If the scheme refuses it, this throws and nothing changes.
  void open(Scene scene);
  /// Shows a new state of the same scene, and keeps the camera and the display options.
  void reload(Scene scene);

  [[nodiscard]] const Document& document() const { return document_; }
  [[nodiscard]] const SceneModel& model() const { return document_.model(); }
  [[nodiscard]] ViewState view_state() const {
    return {document_.revision(), display, camera, transform, selection_};
  }

  void apply(const SceneEdit& edit);
  /// One move of a drag. A model that is slow to build waits for the `drop`.
  void drag(SceneEdit edit);
  void drop();
  void undo();
  void redo();
  void mark_saved() { document_.mark_saved(); }
  /// Forgets the notice, and the reason for a refusal.
  void dismiss();
  [[nodiscard]] Notify notifier();

  void play(ParameterBinding binding, Interval range);
  void advance_sweep();
  /// Ends the animation, and either commits the current value or restores the original one. The plot stays.
  void stop_sweep(bool keep);
  [[nodiscard]] bool is_playing() const { return playing_; }
  [[nodiscard]] const std::optional<SweepAnimation>& sweep() const { return sweep_; }

  void select(const std::optional<GridElement>& element) { selection_ = element; }
  [[nodiscard]] const std::optional<GridElement>& selection() const { return selection_; }

  void fit();
  void look_from(Viewpoint viewpoint);

  // Derived from the state above, on first use.
  [[nodiscard]] const ProxyMesh& proxy_mesh() const;
  [[nodiscard]] Picker picker() const { return {model(), proxy_mesh(), transform, camera}; }
  /// A handle, if there is one, comes last.
  [[nodiscard]] const std::vector<PointMarker>& markers() const;
  [[nodiscard]] const NetWireframe& net() const;
  [[nodiscard]] Interval colour_range() const;
  [[nodiscard]] const std::vector<ParameterBinding>& bindings() const;
  [[nodiscard]] const std::vector<ParameterBinding>& selection_bindings() const;
  /// The height from one contour line to the next.
  [[nodiscard]] double contour_step() const;

 private:
  void reset_view();
  void replace(Scene scene);
  /// Drops whatever refers to something that the model no longer has.
  void reconcile();

  Document document_;
  std::optional<GridElement> selection_;
  std::optional<SweepAnimation> sweep_;
  bool playing_ = false;
  SceneEdit deferred_edit_;

  Memoized<ProxyMesh, std::uint64_t> proxy_mesh_;
  Memoized<std::vector<PointMarker>, std::uint64_t, std::optional<GridElement>, bool> markers_;
  Memoized<NetWireframe, std::uint64_t> net_;
  Memoized<Interval, std::uint64_t, Colouring> range_;
  Memoized<std::vector<ParameterBinding>, std::uint64_t> bindings_;
  Memoized<std::vector<ParameterBinding>, std::uint64_t, std::optional<GridElement>> selection_bindings_;
};

}  // namespace taut::viewer
