// A face's boundary, as loops in the parameter plane of its NURBS.
#pragma once

#include <TopoDS_Face.hxx>

#include "occt/surfaces.hpp"

namespace taut::occt {

class Boundary {
 public:
  explicit Boundary(const TopoDS_Face& face);

  /// The box around it, in the parameters of the face's own surface. With no boundary, that surface's bounds.
  [[nodiscard]] std::array<Range, 2> box() const;
  /// Each closes exactly. There are none if the face is the sheet's whole domain.
  [[nodiscard]] std::vector<CadLoop> loops(const Sheet& sheet) const;

 private:
  struct Edge {
    Handle(Geom_Curve) curve;
    Range range;
    bool reversed;
  };

  Handle(Geom_Surface) surface_;
  std::vector<std::vector<Edge>> wires_;
  double tolerance_;  ///< The greatest of its vertices'.
};

}  // namespace taut::occt
