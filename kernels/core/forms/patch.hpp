#pragma once

#include "span_coord.hpp"

namespace taut::kernels {

#define TAUT_LAMBDA TAUT_INLINED
#include "patch.inl"

}  // namespace taut::kernels
