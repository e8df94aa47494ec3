#pragma once

#include "core/span_coord.hpp"

namespace taut::kernels {

#define TAUT_LAMBDA TAUT_INLINED
#include "core/patch.inl"

}  // namespace taut::kernels
