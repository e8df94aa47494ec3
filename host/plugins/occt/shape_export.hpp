// What writing STEP and writing IGES share: from NURBS to Open CASCADE's shapes.
#pragma once

#include <TopoDS_Shape.hxx>
#include <string>
#include <vector>

#include "io/spline/cad_library.hpp"

namespace taut::occt {

struct NamedShape {
  std::string name;
  TopoDS_Shape shape;
};

/// An edge for each curve, and a face for each region of each surface.
std::vector<NamedShape> shapes_of(const io::CadModel& model);

/// A unit as both formats' writers know it.
struct UnitCode {
  double metres;
  int flag;
  const char* name;
};

UnitCode code_of_unit(double metres);

}  // namespace taut::occt
