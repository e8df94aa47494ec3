#include "state/picking.hpp"

#include <algorithm>
#include <glm/geometric.hpp>

namespace taut::viewer {
namespace {

constexpr int kMostPinsASide = 100;

/// The shares of the sides a→b and a→c, and the distance, at which a ray meets a triangle (Möller and
/// Trumbore). A missing corner makes every comparison false, so a hole is never hit.
std::optional<glm::dvec3> meet(const Ray& ray, glm::dvec3 a, glm::dvec3 b, glm::dvec3 c) {
  const glm::dvec3 p = glm::cross(ray.direction, c - a);
  const glm::dvec3 q = glm::cross(ray.origin - a, b - a);
  const glm::dvec3 hit =
      glm::dvec3(glm::dot(ray.origin - a, p), glm::dot(ray.direction, q), glm::dot(c - a, q)) /
      glm::dot(b - a, p);
  constexpr double kSlack = 1e-9;
  if (hit.x >= -kSlack && hit.y >= -kSlack && hit.x + hit.y <= 1 + kSlack && hit.z > 0) {
    return hit;
  }
  return std::nullopt;
}

}  // namespace

std::vector<Pin> pins_of(const Model& model, const Site& focus) {
  const bool all = model.data_count() <= std::size_t{kMostPinsASide} * kMostPinsASide;
  std::vector<Pin> pins;
  for (std::size_t index = 0; index < model.parts().size(); ++index) {
    if (!all && index != focus.part) {
      continue;
    }
    const Part& part = model.parts()[index];
    const glm::ivec2 size = all ? part.data_size() : glm::min(part.data_size(), kMostPinsASide);
    const glm::ivec2 first =
        glm::clamp(glm::ivec2(focus.at) - size / 2, glm::ivec2(0), part.data_size() - size);
    for (int j = first.y; j < first.y + size.y; ++j) {
      for (int i = first.x; i < first.x + size.x; ++i) {
        if (const glm::dvec3 point = part.data_point({i, j}); is_finite(point)) {
          pins.push_back({Place::of_data(model, index, {i, j}), point});
        }
      }
    }
  }
  return pins;
}

void Picker::hit_surface(const Lattice& lattice, const Ray& ray, std::optional<Hit>& best) const {
  const std::size_t width = lattice.us.size();
  const auto corner = [&](std::size_t i, std::size_t j) {
    return stage_.to_world(lattice.points[j * width + i]);
  };
  for (std::size_t j = 0; j + 1 < lattice.vs.size(); ++j) {
    for (std::size_t i = 0; i + 1 < width; ++i) {
      for (const std::size_t k : {0, 1}) {
        const auto hit = meet(ray, corner(i + k, j + k), corner(i + 1 - k, j + k), corner(i + k, j + 1 - k));
        if (hit && (!best || hit->z < best->distance)) {
          const glm::dvec2 from(lattice.us[i + k], lattice.vs[j + k]);
          const glm::dvec2 to(lattice.us[i + 1 - k], lattice.vs[j + 1 - k]);
          const glm::dvec2 at = glm::mix(from, to, glm::clamp(glm::dvec2(*hit), 0.0, 1.0));
          best = Hit{{lattice.part, at}, hit->z, glm::abs(to - from)};
        }
      }
    }
  }
}

void Picker::hit_curve(const Lattice& lattice, glm::dvec2 pixel, std::optional<Hit>& best) const {
  for (std::size_t i = 0; i + 1 < lattice.us.size(); ++i) {
    const glm::dvec2 from = camera_.pixel(stage_.to_world(lattice.points[i]));
    const glm::dvec2 along = camera_.pixel(stage_.to_world(lattice.points[i + 1])) - from;
    const double share =
        std::clamp(glm::dot(pixel - from, along) / (glm::dot(along, along) + 1e-12), 0.0, 1.0);
    const double distance = glm::distance(pixel, from + share * along);
    if (distance < (best ? best->distance : 2 * kPointerReach)) {
      best = Hit{{lattice.part, {std::lerp(lattice.us[i], lattice.us[i + 1], share), 0}}, distance};
    }
  }
}

std::optional<Site> Picker::site(glm::dvec2 pixel) const {
  const Ray ray = camera_.ray(pixel);
  std::optional<Hit> best;
  for (const Lattice& lattice : survey_) {
    model_.is_curve() ? hit_curve(lattice, pixel, best) : hit_surface(lattice, ray, best);
  }
  // Close in on the true surface with ever finer lattices around the hit.
  for (int round = 0; round < 3 && best && !model_.is_curve(); ++round) {
    constexpr std::size_t kSide = 33;
    const auto [part, at] = best->site;
    const glm::dvec2 from = glm::max(at - 2.0 * best->cell, 0.0);
    const glm::dvec2 to = glm::min(at + 2.0 * best->cell, glm::dvec2(model_.parts()[part].last_node()));
    std::optional<Hit> finer;
    hit_surface({model_, part, steps_between(from.x, to.x, kSide), steps_between(from.y, to.y, kSide)}, ray,
                finer);
    if (!finer) {
      break;
    }
    best = finer;
  }
  return best ? std::optional(best->site) : std::nullopt;
}

std::optional<Pin> Picker::pin(glm::dvec2 pixel, std::span<const Pin> pins,
                               const std::optional<Site>& cover) const {
  const std::optional<glm::dvec3> surface =
      cover && !model_.is_curve()
          ? std::optional(stage_.to_world(model_.parts()[cover->part].point(cover->at)))
          : std::nullopt;
  std::optional<Pin> nearest;
  double least = kPointerReach;
  for (const Pin& pin : pins) {
    const glm::dvec3 point = stage_.to_world(pin.point);
    // Beside a pin that lies on it, a slanting surface is nearer by a few times the reach. Handles are drawn
    // through the surface.
    const bool hidden =
        surface && !pin.is_handle &&
        glm::dot(*surface - point, camera_.backward()) > 3 * kPointerReach * camera_.pixel_length(point);
    if (const double gap = glm::distance(pixel, camera_.pixel(point)); gap < least && !hidden) {
      least = gap;
      nearest = pin;
    }
  }
  return nearest;
}

}  // namespace taut::viewer
