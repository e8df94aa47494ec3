// Open CASCADE's surfaces as NURBS, and back.
#pragma once

#include <Geom_BSplineSurface.hxx>

#include "occt/curves.hpp"

namespace taut::occt {

struct ConvertedSurface {
  CadSpline spline;
  std::array<Reparametrisation, 2> reparametrisations;
  std::optional<double> fit_error;  ///< For a surface with no exact form, how far it lies from this one.
};

/// The readers make each closed B-spline periodic, which rounds its points. After this call,
/// `convert_surface` gives the file's own numbers for any part that does not cross the seam.
void remember_closed_surfaces();

/// A NURBS that covers this part of the surface. A B-spline stays whole, as far as it is not periodic.
ConvertedSurface convert_surface(Handle(Geom_Surface) surface, std::array<ParameterRange, 2> part);

Handle(Geom_BSplineSurface) surface_of(const CadSpline& spline);

}  // namespace taut::occt
