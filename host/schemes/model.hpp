// What a scheme builds from a scene.
#pragma once

#include <algorithm>
#include <array>
#include <functional>
#include <limits>
#include <memory>
#include <string_view>
#include <type_traits>
#include <vector>

#include "core/forms/form.hpp"
#include "taut/scene.hpp"

namespace taut::scheme {

class BuildCache;
class Trim;

/// The box around the numbers that define a surface.
struct Bounds {
  static constexpr double kInfinity = std::numeric_limits<double>::infinity();

  std::array<double, 3> low{kInfinity, kInfinity, kInfinity};
  std::array<double, 3> high{-kInfinity, -kInfinity, -kInfinity};
  bool holes = false;

  /// The bounds of a [rows][columns][channels] array. Throws if a number is infinite, or all are missing.
  static Bounds of(const Array& numbers, std::string_view key);

  /// The greatest absolute value, and the box's longest side.
  [[nodiscard]] double magnitude() const;
  [[nodiscard]] double spread() const;
};

/// What is known of a surface before its coefficients are.
struct SurfaceInfo {
  std::vector<double> x;  ///< The nodes, in the scene's order.
  std::vector<double> y;  ///< A curve has the one node 0.
  int dimension = 1;
  Bounds bounds;
  bool closed_x = false;
  bool closed_y = false;
  /// The continuity that the scheme guarantees: 1 for C¹. `continuity()` stops searching at this order.
  int least_continuity = -1;

  [[nodiscard]] bool is_curve() const { return y.size() == 1; }
};

/// A validated scene. Its form is built on demand, in each precision that is asked for.
struct Model {
  /// `build(T())` returns the Form<T>. It may run on any thread, and must not reject the scene.
  /// A scheme that offers other layouts takes the layout as a second argument.
  template <class Build>
  Model(SurfaceInfo its_info, Build build) : info(std::move(its_info)) {
    const auto make = [shared = std::make_shared<const Build>(std::move(build))](
                          auto precision, [[maybe_unused]] kernels::NetLayout layout) {
      if constexpr (std::is_invocable_v<Build, float, kernels::NetLayout>) {
        return (*shared)(precision, layout);
      } else {
        return (*shared)(precision);
      }
    };
    f32 = [make](kernels::NetLayout layout) { return make(float(), layout); };
    f64 = [make](kernels::NetLayout layout) { return make(double(), layout); };
  }

  [[nodiscard]] bool offers(kernels::NetLayout layout) const {
    return layout == kernels::NetLayout::rows || std::ranges::count(other_layouts, layout) > 0;
  }

  SurfaceInfo info;
  std::function<kernels::Form<float>(kernels::NetLayout)> f32;
  std::function<kernels::Form<double>(kernels::NetLayout)> f64;
  std::vector<kernels::NetLayout> other_layouts;
  /// Set if the surface is not truly rational: a form of lower degree, within this distance of it.
  std::function<kernels::Form<double>(double tolerance)> fit;
  std::shared_ptr<const Trim> trim;  ///< Null if the whole domain is kept.
};

/// The scene itself, or each of its `surfaces`.
std::vector<Scene> split(const Scene& scene);

/// The name of a single surface's scheme.
std::string_view name_in(const Scene& scene);

/// From the scene of a single surface. Throws an Error that names the key and the cause.
Model build_model(const Scene& scene, std::shared_ptr<BuildCache> cache = {});

}  // namespace taut::scheme
