// The public interface of taut, which docs/library.md walks through. Only taut/evaluator.hpp is left out,
// since it brings the maths with it.
#pragma once

#include "taut/array.hpp"
#include "taut/device.hpp"
#include "taut/device_stream.hpp"
#include "taut/diagnostics.hpp"
#include "taut/error.hpp"
#include "taut/files.hpp"
#include "taut/georeference.hpp"
#include "taut/handles.hpp"
#include "taut/lattice.hpp"
#include "taut/measures.hpp"
#include "taut/nurbs.hpp"
#include "taut/plan.hpp"
#include "taut/rasters.hpp"
#include "taut/sampling.hpp"
#include "taut/scene.hpp"
#include "taut/schemes.hpp"
#include "taut/surface.hpp"
#include "taut/sweep.hpp"
#include "taut/trim.hpp"
