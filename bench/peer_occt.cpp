#include <GeomAdaptor_Surface.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Standard_Version.hxx>
#include <cstddef>

#include "peers.hpp"

void occt_points_and_normals(const double* points, const double* weights, int nodes, float* values,
                             float* normals, int side, int begin, int end) {
  TColgp_Array2OfPnt poles(1, nodes, 1, nodes);
  TColStd_Array2OfReal pole_weights(1, nodes, 1, nodes);
  for (int k = 0; k < nodes * nodes; ++k, points += 3) {
    poles(1 + k % nodes, 1 + k / nodes) = {points[0], points[1], points[2]};
    pole_weights(1 + k % nodes, 1 + k / nodes) = weights[k];
  }
  TColStd_Array1OfReal knots(1, nodes + 4);
  TColStd_Array1OfInteger repeats(1, nodes + 4);
  for (int k = 1; k <= nodes + 4; ++k) {
    knots(k) = k - 1;
    repeats(k) = 1;
  }
  // The adaptor keeps the current span as polynomials.
  const GeomAdaptor_Surface surface(
      new Geom_BSplineSurface(poles, pole_weights, knots, knots, repeats, repeats, 3, 3));
  const double step = (nodes - 3.0) / (side - 1);
  gp_Pnt point;
  gp_Vec dx;
  gp_Vec dy;
  for (int row = begin; row < end; ++row) {
    for (int column = 0; column < side; ++column) {
      surface.D1(3 + step * column, 3 + step * row, point, dx, dy);
      const gp_Vec area = dx.Crossed(dy);
      const gp_Vec normal = area * (1 / area.Magnitude());
      const std::size_t first = 3 * (static_cast<std::size_t>(row) * side + column);
      for (int c = 0; c < 3; ++c) {
        values[first + c] = static_cast<float>(point.XYZ().GetData()[c]);
        normals[first + c] = static_cast<float>(normal.XYZ().GetData()[c]);
      }
    }
  }
}

const char* occt_version() { return OCC_VERSION_COMPLETE; }
