// Open CASCADE's surfaces as NURBS, and back.
#pragma once

#include <Geom_BSplineSurface.hxx>

#include "occt/curves.hpp"

namespace taut::occt {

struct Sheet {
  CadSpline spline;
  std::array<Pace, 2> paces;
  std::optional<double> misfit;  ///< For a surface with no exact form, how far it lies from this one.
};

/// The readers make each closed B-spline periodic, which rounds its points. After this call, `sheet_of` gives
/// the file's own numbers for any part that does not cross the seam.
void remember_closed_surfaces();

/// A NURBS that covers this part of the surface. A B-spline stays whole, as far as it is not periodic.
Sheet sheet_of(Handle(Geom_Surface) surface, std::array<Range, 2> part);

Handle(Geom_BSplineSurface) surface_of(const CadSpline& spline);

}  // namespace taut::occt
