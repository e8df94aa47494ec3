// Small scenes whose shapes are known without the library.
#pragma once

#include <functional>
#include <vector>

#include "interaction/session.hpp"

namespace taut::viewer::test {

using Numbers = std::vector<double>;

inline Scene heights(const Numbers& x, const Numbers& y,
                     const std::function<double(double, double)>& height) {
  Numbers values;
  for (const double row : y) {
    for (const double column : x) {
      values.push_back(height(column, row));
    }
  }
  return {{"x", x}, {"y", y}, {"values", Array(values, {y.size(), x.size()})}};
}

/// z = x² + y² on 5 by 4 nodes, which `smooth` slopes reproduce exactly.
inline Scene bowl(const char* scheme = "tensor") {
  return heights({-2, -1, 0, 1, 2}, {-1, 0, 1, 2}, [](double x, double y) { return x * x + y * y; })
      .set("scheme", scheme)
      .set("slopes", "smooth");
}

/// A cliff from 0 to 100, which `smooth` slopes overshoot on both sides.
inline Scene cliff() {
  return heights({0, 1, 2, 3, 4, 5}, {0, 1, 2}, [](double x, double) { return x < 2.5 ? 0 : 100; })
      .set("slopes", "smooth");
}

inline Numbers numbers(const Scene& scene, std::string_view key) {
  const Value* value = scene.find(key);
  return value != nullptr && value->numbers() != nullptr ? value->numbers()->to_vector() : Numbers();
}

/// A session with a picture of 800 by 600, as a window would make it.
inline Session shown(Scene scene) {
  Session session(std::move(scene), {.device = Device::cpu()});
  session.camera.size = {800, 600};
  session.fit();
  return session;
}

inline glm::dvec2 pixel_of(const Session& session, glm::dvec3 point) {
  return session.camera.pixel(session.transform.to_world(point));
}

}  // namespace taut::viewer::test
