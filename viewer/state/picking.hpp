// What lies under the pointer.
#pragma once

#include <optional>
#include <span>

#include "state/camera.hpp"
#include "state/edits.hpp"
#include "state/survey.hpp"

namespace taut::viewer {

/// How near, in pixels, the pointer must come to a point or a curve.
constexpr double kPointerReach = 8;

/// A data point, control point or handle that is drawn, and so can be grabbed.
struct Pin {
  Place place;
  glm::dvec3 point{};
  bool is_handle = false;  ///< It is the handle of a `blend` node, not the node itself.
};

/// The data points of the model. Of a grid too large to show them all, those around `focus`.
std::vector<Pin> pins_of(const Model& model, const Site& focus);

class Picker {
 public:
  Picker(const Model& model, const Survey& lattices, const Stage& stage, const Camera& camera)
      : model_(model), survey_(lattices), stage_(stage), camera_(camera) {}

  /// The nearest position on the model under a pixel.
  [[nodiscard]] std::optional<Site> site(glm::dvec2 pixel) const;
  /// The nearest pin within reach of a pixel, unless it is hidden by `cover`, the site at that pixel.
  [[nodiscard]] std::optional<Pin> pin(glm::dvec2 pixel, std::span<const Pin> pins,
                                       const std::optional<Site>& cover) const;

 private:
  struct Hit {
    Site site;
    double distance = 0;  ///< Along the ray for a surface, and from the pixel for a curve.
    glm::dvec2 cell{};    ///< The size, in steps, of the lattice's cell.
  };

  void hit_surface(const Lattice& lattice, const Ray& ray, std::optional<Hit>& best) const;
  void hit_curve(const Lattice& lattice, glm::dvec2 pixel, std::optional<Hit>& best) const;

  const Model& model_;
  const Survey& survey_;
  const Stage& stage_;
  const Camera& camera_;
};

}  // namespace taut::viewer
