#include "interaction/session.hpp"

#include <algorithm>
#include <glm/common.hpp>
#include <glm/geometric.hpp>
#include <utility>

#include "display/ticks.hpp"

namespace taut::viewer {
namespace {

constexpr double kSlowBuildSeconds = 0.2;
// More points than this would hide the surface that they define.
constexpr std::size_t kMostPointsAtFirst = 1100;

}  // namespace

Session::Session(Scene scene, const Run& run) : document_(std::move(scene), run) { reset_view(); }

void Session::replace(Scene scene) {
  document_ = Document(std::move(scene), model().run());
  sweep_.reset();
  playing_ = false;
  deferred_edit_ = nullptr;
  reconcile();
}

void Session::open(Scene scene) {
  replace(std::move(scene));
  reset_view();
}

void Session::reload(Scene scene) {
  const bool was_curve = model().is_curve();
  replace(std::move(scene));
  const WorldTransform fresh = WorldTransform::fit(model(), proxy_mesh());
  const double growth = glm::length(fresh.half_extent * transform.stretch()) /
                        glm::length(transform.half_extent * transform.stretch());
  const bool alike = growth > 0.5 && growth < 2 && glm::length(transform.to_world(fresh.origin)) < 1;
  if (alike && was_curve == model().is_curve()) {
    // The origin stays, so that the view does not move. The bounds grow to keep the grid under the model.
    transform.half_extent = fresh.half_extent + glm::abs(fresh.origin - transform.origin);
  } else {
    reset_view();
  }
}

void Session::reset_view() {
  const ModelPart& first = model().parts().front();
  const bool plane_curve = model().is_plane_curve();
  const bool has_net = first.has_control_points();
  transform = WorldTransform::fit(model(), proxy_mesh());
  selection_.reset();
  probe = {0, glm::floor(glm::dvec2(first.last_node()) / 2.0)};
  if (probe.uv.x == 0) {
    probe.uv = glm::dvec2(first.last_node()) / 2.0;
  }
  // Move the probe out of a hole, where there would be nothing to read.
  if (const PointGrid& grid = proxy_mesh().front(); !is_finite(first.point(probe.uv))) {
    const auto finite = std::ranges::find_if(grid.points, [](glm::dvec3 point) { return is_finite(point); });
    const std::size_t k = (finite - grid.points.begin()) % grid.points.size();
    probe.uv = {grid.us[k % grid.us.size()], grid.vs[k / grid.us.size()]};
  }
  display.range.reset();
  if (display.colouring == Colouring::height || display.colouring == Colouring::plain) {
    display.colouring = plane_curve ? Colouring::plain : Colouring::height;
  }
  display.points = model().data_count() <= kMostPointsAtFirst && (!has_net || model().parts().size() == 1);
  display.net = has_net && display.points;
  display.contours = model().has_heights();
  display.borders = !model().has_heights();
  camera.orthographic = plane_curve;
  look_from(plane_curve ? Viewpoint::front : Viewpoint::oblique);
}

void Session::reconcile() {
  if (selection_ && !selection_->exists_in(model())) {
    selection_.reset();
  }
  probe.part = std::min(probe.part, model().parts().size() - 1);
  probe.uv = glm::min(probe.uv, glm::dvec2(model().parts()[probe.part].last_node()));
  if (!applies(display.colouring, model())) {
    display.colouring = Colouring::height;
    display.range.reset();
  }
}

void Session::apply(const SceneEdit& edit) {
  playing_ = false;
  notice.reset();
  document_.apply(edit);
  reconcile();
}

void Session::drag(SceneEdit edit) {
  stop_sweep(false);
  notice.reset();
  if (deferred_edit_ || document_.build_seconds() > kSlowBuildSeconds) {
    deferred_edit_ = std::move(edit);
  } else {
    document_.preview(edit);
    reconcile();
  }
}

void Session::drop() {
  if (deferred_edit_) {
    document_.preview(std::exchange(deferred_edit_, nullptr));
  }
  document_.commit();
  reconcile();
}

void Session::undo() {
  stop_sweep(false);
  document_.undo();
  reconcile();
}

void Session::redo() {
  stop_sweep(false);
  document_.redo();
  reconcile();
}

void Session::dismiss() {
  notice.reset();
  document_.dismiss_refusal();
}

Notify Session::notifier() {
  return [this](const std::string& message) { notice = Notice{message}; };
}

void Session::play(ParameterBinding binding, Interval range) {
  sweep_.emplace(std::move(binding), range);
  playing_ = true;
  advance_sweep();
}

void Session::advance_sweep() {
  if (playing_ && sweep_) {
    sweep_->advance(document_);
    reconcile();
  }
}

void Session::stop_sweep(bool keep) {
  if (std::exchange(playing_, false)) {
    if (keep) {
      document_.commit();
    } else {
      document_.cancel();
    }
    reconcile();
  }
}

void Session::fit() {
  std::vector<glm::dvec3> points;
  const auto add = [&](glm::dvec3 point) {
    if (is_finite(point)) {
      points.push_back(transform.to_world(point));
    }
  };
  for (const PointGrid& grid : proxy_mesh()) {
    std::ranges::for_each(grid.points, add);
  }
  for (const PointMarker& marker : markers()) {
    add(marker.point);
  }
  if (display.grid && model().has_heights()) {
    const glm::dvec3 half = transform.half_extent * transform.stretch();
    for (const glm::dvec2 corner : {glm::dvec2(-1, -1), {-1, 1}, {1, -1}, {1, 1}}) {
      points.emplace_back(corner * glm::dvec2(half), transform.grid_height());
    }
  }
  camera.fit(points);
}

void Session::look_from(Viewpoint viewpoint) {
  camera.look_from(viewpoint);
  fit();
}

const ProxyMesh& Session::proxy_mesh() const {
  return proxy_mesh_.get(document_.revision(), [this] { return build_proxy_mesh(model()); });
}

const std::vector<PointMarker>& Session::markers() const {
  const bool shown = display.points || display.net;
  return markers_.get(document_.revision(), selection_, shown, [&] {
    std::vector<PointMarker> all;
    if (shown) {
      all = point_markers(model(), selection_ ? SurfaceLocation{selection_->part, selection_->from}
                                              : SurfaceLocation{0, model().parts().front().last_node() / 2});
    } else if (selection_ &&
               *selection_ == GridElement::of_data(model(), selection_->part, selection_->from)) {
      all.push_back({*selection_, model().parts()[selection_->part].data_point(selection_->from)});
    }
    if (selection_ && selection_->kind == GridElement::Kind::node && model().handles() != nullptr) {
      all.push_back(
          {*selection_, to_glm(model().handles()->position(selection_->from.x, selection_->from.y)), true});
    }
    return all;
  });
}

const NetWireframe& Session::net() const {
  return net_.get(document_.revision(), [this] { return net_wireframe(model()); });
}

Interval Session::colour_range() const {
  if (display.range) {
    return *display.range;
  }
  return range_.get(document_.revision(), display.colouring,
                    [this] { return automatic_range(display.colouring, model(), proxy_mesh()); });
}

const std::vector<ParameterBinding>& Session::bindings() const {
  return bindings_.get(document_.revision(), [this] { return scheme_bindings(model()); });
}

const std::vector<ParameterBinding>& Session::selection_bindings() const {
  return selection_bindings_.get(document_.revision(), selection_, [this] {
    return selection_ ? local_bindings(model(), *selection_) : std::vector<ParameterBinding>();
  });
}

double Session::contour_step() const {
  return transform.half_extent.z > 0 ? round_step(2 * transform.half_extent.z / display.contour_count) : 1;
}

}  // namespace taut::viewer
