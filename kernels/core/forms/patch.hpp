#pragma once

#include "core/forms/span_coord.hpp"

namespace taut::kernels {

#define TAUT_LAMBDA TAUT_INLINED
#include "core/forms/patch.inl"

}  // namespace taut::kernels
