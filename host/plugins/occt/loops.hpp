// A face's boundary, as loops in the parameter plane of its NURBS.
#pragma once

#include <TopoDS_Face.hxx>

#include "occt/surfaces.hpp"

namespace taut::occt {

class FaceBoundary {
 public:
  explicit FaceBoundary(const TopoDS_Face& face);

  /// The box around it, in the parameters of the face's own surface. With no boundary, that surface's bounds.
  [[nodiscard]] std::array<ParameterRange, 2> box() const;
  /// Each loop closes exactly. There are none if the face covers the whole domain.
  [[nodiscard]] std::vector<CadLoop> loops(const ConvertedSurface& converted) const;

 private:
  struct BoundaryEdge {
    Handle(Geom_Curve) curve;
    ParameterRange range;
    bool reversed;
  };

  Handle(Geom_Surface) surface_;
  std::vector<std::vector<BoundaryEdge>> wires_;
  double tolerance_;  ///< The greatest tolerance of the face's vertices.
};

}  // namespace taut::occt
