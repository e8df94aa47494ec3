#include "state/session.hpp"

#include <algorithm>
#include <glm/common.hpp>
#include <utility>

namespace taut::viewer {
namespace {

constexpr double kSlowBuildSeconds = 0.2;
// More points than this would hide the surface that they define.
constexpr std::size_t kMostPointsAtFirst = 1100;

}  // namespace

Session::Session(Scene scene, const Run& run) : document_(std::move(scene), run) { frame(); }

void Session::replace(Scene scene) {
  document_ = Document(std::move(scene), model().run());
  sweep_.reset();
  playing_ = false;
  awaiting_drop_ = nullptr;
  reconcile();
}

void Session::open(Scene scene) {
  replace(std::move(scene));
  frame();
}

void Session::reload(Scene scene) {
  const bool was_curve = model().is_curve();
  replace(std::move(scene));
  const Stage fresh = Stage::around(model(), lattices());
  const double growth = glm::length(fresh.half * stage.stretch()) / glm::length(stage.half * stage.stretch());
  const bool alike = growth > 0.5 && growth < 2 && glm::length(stage.to_world(fresh.origin)) < 1;
  if (alike && was_curve == model().is_curve()) {
    // The floor must still lie under the model, around the origin that the camera knows.
    stage.half = fresh.half + glm::abs(fresh.origin - stage.origin);
  } else {
    frame();
  }
}

void Session::frame() {
  const Part& first = model().parts().front();
  const bool flat_curve = model().is_curve() && model().surface().dimension() < 3;
  const bool has_net = first.has_control_points();
  stage = Stage::around(model(), lattices());
  selection_.reset();
  probe = {0, glm::floor(glm::dvec2(first.last_node()) / 2.0)};
  if (probe.at.x == 0) {
    probe.at = glm::dvec2(first.last_node()) / 2.0;
  }
  // Out of a hole, where there would be nothing to read.
  if (const Lattice& lattice = lattices().front(); !is_finite(first.point(probe.at))) {
    const std::size_t k =
        (std::ranges::find_if(lattice.points, is_finite) - lattice.points.begin()) % lattice.points.size();
    probe.at = {lattice.us[k % lattice.us.size()], lattice.vs[k / lattice.us.size()]};
  }
  look.range.reset();
  if (look.colouring == Colouring::height || look.colouring == Colouring::plain) {
    look.colouring = flat_curve ? Colouring::plain : Colouring::height;
  }
  look.points = model().data_count() <= kMostPointsAtFirst && (!has_net || model().parts().size() == 1);
  look.net = has_net && look.points;
  look.contours = model().has_heights();
  look.borders = !model().has_heights();
  camera.orthographic = flat_curve;
  look_from(flat_curve ? Viewpoint::front : Viewpoint::oblique);
}

void Session::reconcile() {
  if (selection_ && !selection_->exists_in(model())) {
    selection_.reset();
  }
  probe.part = std::min(probe.part, model().parts().size() - 1);
  probe.at = glm::min(probe.at, glm::dvec2(model().parts()[probe.part].last_node()));
  if (!applies(look.colouring, model())) {
    look.colouring = Colouring::height;
    look.range.reset();
  }
}

void Session::apply(const Edit& edit) {
  playing_ = false;
  notice.reset();
  document_.apply(edit);
  reconcile();
}

void Session::drag(Edit edit) {
  stop_sweep(false);
  notice.reset();
  if (awaiting_drop_ || document_.build_seconds() > kSlowBuildSeconds) {
    awaiting_drop_ = std::move(edit);
  } else {
    document_.preview(edit);
    reconcile();
  }
}

void Session::drop() {
  if (awaiting_drop_) {
    document_.preview(std::exchange(awaiting_drop_, nullptr));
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

void Session::play(Knob knob, Interval range) {
  sweep_.emplace(std::move(knob), range);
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
    keep ? document_.commit() : document_.cancel();
    reconcile();
  }
}

void Session::fit() {
  std::vector<glm::dvec3> points;
  const auto add = [&](glm::dvec3 point) {
    if (is_finite(point)) {
      points.push_back(stage.to_world(point));
    }
  };
  for (const Lattice& lattice : lattices()) {
    std::ranges::for_each(lattice.points, add);
  }
  for (const Pin& pin : pins()) {
    add(pin.point);
  }
  if (look.floor && model().has_heights()) {
    const glm::dvec3 half = stage.half * stage.stretch();
    for (const glm::dvec2 corner : {glm::dvec2(-1, -1), {-1, 1}, {1, -1}, {1, 1}}) {
      points.emplace_back(corner * glm::dvec2(half), stage.floor());
    }
  }
  camera.fit(points);
}

void Session::look_from(Viewpoint viewpoint) {
  camera.look_from(viewpoint);
  fit();
}

const Survey& Session::lattices() const {
  return lattices_.get(document_.revision(), [this] { return survey(model()); });
}

const std::vector<Pin>& Session::pins() const {
  const bool shown = look.points || look.net;
  return pins_.get(document_.revision(), selection_, shown, [&] {
    std::vector<Pin> all;
    if (shown) {
      all = pins_of(model(), selection_ ? Site{selection_->part, selection_->from}
                                        : Site{0, model().parts().front().last_node() / 2});
    } else if (selection_ && *selection_ == Place::of_data(model(), selection_->part, selection_->from)) {
      all.push_back({*selection_, model().parts()[selection_->part].data_point(selection_->from)});
    }
    if (selection_ && selection_->kind == Place::Kind::node && model().handles() != nullptr) {
      all.push_back({*selection_,
                     to_vector(model().handles()->position(selection_->from.x, selection_->from.y)), true});
    }
    return all;
  });
}

const Net& Session::net() const {
  return net_.get(document_.revision(), [this] { return net_of(model()); });
}

Interval Session::colour_range() const {
  if (look.range) {
    return *look.range;
  }
  return range_.get(document_.revision(), look.colouring,
                    [this] { return automatic_range(look.colouring, model(), lattices()); });
}

const std::vector<Knob>& Session::knobs() const {
  return knobs_.get(document_.revision(), [this] { return scheme_knobs(model()); });
}

const std::vector<Knob>& Session::selection_knobs() const {
  return selection_knobs_.get(document_.revision(), selection_, [this] {
    return selection_ ? local_knobs(model(), *selection_) : std::vector<Knob>();
  });
}

double Session::contour_step() const {
  return stage.half.z > 0 ? round_step(2 * stage.half.z / look.contour_count) : 1;
}

}  // namespace taut::viewer
