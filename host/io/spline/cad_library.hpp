// The interface of the plugin that wraps Open CASCADE, host/plugins/occt.
#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "io/module.hpp"

namespace taut::io {

using CadPoint = std::array<double, 3>;

/// A NURBS surface, or a curve, which has no knots along y.
struct CadSpline {
  std::array<int, 2> degree{};
  std::array<std::vector<double>, 2> knots;
  std::vector<CadPoint> points;  ///< With x running fastest, and not multiplied by their weights.
  std::vector<double> weights;

  [[nodiscard]] bool is_curve() const { return knots[1].empty(); }
  [[nodiscard]] int count(int axis) const { return static_cast<int>(knots[axis].size()) - degree[axis] - 1; }
  [[nodiscard]] double from(int axis) const { return knots[axis][degree[axis]]; }
  [[nodiscard]] double to(int axis) const { return knots[axis][count(axis)]; }
};

/// A closed chain of clamped curves in a surface's parameter plane, where z is 0.
using CadLoop = std::vector<CadSpline>;

/// A face, or a curve that stands alone.
struct CadPiece {
  std::string name;
  CadSpline spline;
  std::vector<CadLoop> loops;
  /// For writing: the same loops, as polygons that follow them closely.
  std::vector<std::vector<std::array<double, 2>>> polygons;
};

struct CadModel {
  double metres = 1e-3;  ///< The length of the points' unit, in metres.
  std::vector<CadPiece> pieces;
  std::vector<std::string> notes;  ///< On what was left out, fitted or found faulty in reading.
};

enum class CadFormat : std::uint8_t { step, iges };

/// An Error from either call does not name the file.
struct CadLibrary {
  static constexpr ModuleInfo kModuleInfo = {
      "occt", 1, "Open CASCADE",
      "libocct-{foundation,modeling-data,modeling-algorithms,ocaf,data-exchange}-dev"};

  virtual ~CadLibrary() = default;

  /// From a file's text, in lines that end with \n. Gives its faces, or its curves if it has no face.
  [[nodiscard]] virtual CadModel read(CadFormat format, const std::string& text) const = 0;
  /// Gives a file's text. The splines are clamped and unbroken.
  [[nodiscard]] virtual std::string write(CadFormat format, const CadModel& model,
                                          const std::string& title) const = 0;
};

/// Replaces each control character with a space, for a line of a file or a terminal.
inline std::string in_one_line(std::string text) {
  for (char& letter : text) {
    letter = static_cast<unsigned char>(letter) < ' ' ? ' ' : letter;
  }
  return text;
}

}  // namespace taut::io
