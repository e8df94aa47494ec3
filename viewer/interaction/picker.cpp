#include "interaction/picker.hpp"

#include <algorithm>
#include <cmath>
#include <glm/common.hpp>
#include <glm/geometric.hpp>

namespace taut::viewer {
namespace {

/// The barycentric coordinates of b and c, and the distance, at which a ray meets a triangle (Möller and
/// Trumbore). A missing corner makes every comparison false, so a hole is never hit.
std::optional<glm::dvec3> intersect_triangle(const PickRay& ray, glm::dvec3 a, glm::dvec3 b, glm::dvec3 c) {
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

void Picker::hit_surface(const PointGrid& grid, const PickRay& ray, std::optional<PickHit>& best) const {
  const std::size_t width = grid.us.size();
  const auto corner = [&](std::size_t i, std::size_t j) {
    return transform_.to_world(grid.points[j * width + i]);
  };
  for (std::size_t j = 0; j + 1 < grid.vs.size(); ++j) {
    for (std::size_t i = 0; i + 1 < width; ++i) {
      for (const std::size_t k : {0, 1}) {
        const auto hit =
            intersect_triangle(ray, corner(i + k, j + k), corner(i + 1 - k, j + k), corner(i + k, j + 1 - k));
        if (hit && (!best || hit->z < best->distance)) {
          const glm::dvec2 from(grid.us[i + k], grid.vs[j + k]);
          const glm::dvec2 to(grid.us[i + 1 - k], grid.vs[j + 1 - k]);
          const glm::dvec2 uv = glm::mix(from, to, glm::clamp(glm::dvec2(*hit), 0.0, 1.0));
          best = PickHit{{grid.part, uv}, hit->z, glm::abs(to - from)};
        }
      }
    }
  }
}

void Picker::hit_curve(const PointGrid& grid, glm::dvec2 pixel, std::optional<PickHit>& best) const {
  for (std::size_t i = 0; i + 1 < grid.us.size(); ++i) {
    const glm::dvec2 from = camera_.pixel(transform_.to_world(grid.points[i]));
    const glm::dvec2 along = camera_.pixel(transform_.to_world(grid.points[i + 1])) - from;
    const double fraction =
        std::clamp(glm::dot(pixel - from, along) / (glm::dot(along, along) + 1e-12), 0.0, 1.0);
    const double distance = glm::distance(pixel, from + fraction * along);
    if (distance < (best ? best->distance : 2 * kPickRadius)) {
      best = PickHit{{grid.part, {std::lerp(grid.us[i], grid.us[i + 1], fraction), 0}}, distance};
    }
  }
}

std::optional<SurfaceLocation> Picker::location(glm::dvec2 pixel) const {
  const PickRay ray = camera_.ray(pixel);
  std::optional<PickHit> best;
  for (const PointGrid& grid : proxy_mesh_) {
    if (model_.is_curve()) {
      hit_curve(grid, pixel, best);
    } else {
      hit_surface(grid, ray, best);
    }
  }
  // Close in on the true surface with ever finer grids around the hit.
  for (int round = 0; round < 3 && best && !model_.is_curve(); ++round) {
    constexpr std::size_t kSide = 33;
    const auto [part, uv] = best->location;
    const glm::dvec2 from = glm::max(uv - 2.0 * best->cell, 0.0);
    const glm::dvec2 to = glm::min(uv + 2.0 * best->cell, glm::dvec2(model_.parts()[part].last_node()));
    std::optional<PickHit> finer;
    hit_surface({model_, part, linspace(from.x, to.x, kSide), linspace(from.y, to.y, kSide)}, ray, finer);
    if (!finer) {
      break;
    }
    best = finer;
  }
  return best ? std::optional(best->location) : std::nullopt;
}

std::optional<PointMarker> Picker::marker(glm::dvec2 pixel, std::span<const PointMarker> markers,
                                          const std::optional<SurfaceLocation>& occluder) const {
  const std::optional<glm::dvec3> surface =
      occluder && !model_.is_curve()
          ? std::optional(transform_.to_world(model_.parts()[occluder->part].point(occluder->uv)))
          : std::nullopt;
  std::optional<PointMarker> nearest;
  double least = kPickRadius;
  for (const PointMarker& marker : markers) {
    const glm::dvec3 point = transform_.to_world(marker.point);
    // Next to a marker that lies on it, a slanting surface can be nearer by a few pick radii without hiding
    // the marker. Handles are drawn through the surface.
    const bool hidden =
        surface && !marker.is_handle &&
        glm::dot(*surface - point, camera_.backward()) > 3 * kPickRadius * camera_.pixel_length(point);
    if (const double gap = glm::distance(pixel, camera_.pixel(point)); gap < least && !hidden) {
      least = gap;
      nearest = marker;
    }
  }
  return nearest;
}

}  // namespace taut::viewer
