// A NURBS curve or surface on its way from another program's file to a `nurbs` scene.
#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <vector>

#include "taut/files.hpp"

namespace taut::io {

constexpr std::size_t kHighestDegree = 25;

struct ControlPoint {
  std::array<double, 3> at{};  ///< Not multiplied by the weight.
  double weight = 1;
};

struct NetAxis {
  std::size_t degree = 0;
  std::vector<double> knots = {0, 1};

  /// Of Bézier segments between these parameters.
  static NetAxis bezier(std::size_t degree, const std::vector<double>& breaks = {0, 1});

  /// How many control points they take.
  [[nodiscard]] std::size_t count() const { return knots.size() - degree - 1; }
  [[nodiscard]] Interval domain() const { return {knots[degree], knots[count()]}; }
};

struct ControlNet {
  NetAxis x;
  NetAxis y;                         ///< A curve keeps the default, of degree 0.
  std::vector<ControlPoint> points;  ///< x runs fastest.
  std::size_t dimension = 3;

  [[nodiscard]] bool is_curve() const { return y.degree == 0; }
  /// The keys that describe it, without the scheme's name.
  [[nodiscard]] Scene keys() const;
  [[nodiscard]] Scene scene() const;

  /// Exchanges x and y.
  void transpose();
  /// Runs along x the other way, with the parameter negated.
  void reverse();
  /// Keeps a part of the domain, with the same points at the same parameters. The knots and points must be
  /// valid.
  void crop(Axis axis, Interval part);
};

/// An entry of the key `trim`, from plane curves that lie head to tail.
Scene loop_of(const std::vector<ControlNet>& curves);
/// The `trim` entry for the border of a surface's domain, from which holes can be cut.
Scene border_of(const ControlNet& surface);

/// The scene of a file's surfaces, or if it has none, of its curves. Four that close a loop are filled.
Scene gather_splines(std::vector<Scene> surfaces, std::vector<Scene> curves, const std::string& file,
                     const ReadOptions& options);

}  // namespace taut::io
