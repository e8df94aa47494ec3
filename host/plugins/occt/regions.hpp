#pragma once

#include <vector>

#include "occt/curves.hpp"

namespace taut::occt {

/// An outer loop and its holes, each with the region on its left.
using Region = std::vector<CadLoop>;

/// What a trimmed face keeps, as CAD wants it: connected regions within the domain, whose loops do not cross.
std::vector<Region> regions_of(const io::CadPiece& piece);

}  // namespace taut::occt
