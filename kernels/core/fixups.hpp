// Dense kernels never branch on the data, so they get two kinds of sample wrong: those on the rim of a hole,
// which they take from the missing cell, and normals where a patch's edge has collapsed. Both lie on knot
// lines. A form's few such places are found once, and their samples are done again as scattered points.
#pragma once

#include <span>
#include <vector>

#include "core/form.hpp"
#include "core/point.hpp"

namespace taut::kernels {

/// A node or an edge. Along each axis, knot i is 2i and the span after it is 2i + 1.
struct Seam {
  int y = 0;
  int x = 0;
  bool operator==(const Seam&) const = default;
};

/// Both are sorted by y, then x.
template <class T>
std::vector<Seam> rims_of_holes(const Form<T>& form);
template <class T>
std::vector<Seam> collapsed_edges(const Form<T>& form);

/// Adds the samples of a grid that lie on the seams.
void find_samples_on(std::span<const Seam> seams, std::span<const SpanCoord> x, std::span<const SpanCoord> y,
                     std::vector<Spot>& spots);

}  // namespace taut::kernels
