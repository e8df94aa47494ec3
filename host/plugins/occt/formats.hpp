// The file formats. All of these run in the child process.
#pragma once

#include <string>

#include "io/spline/cad_library.hpp"

namespace taut::occt {

using io::CadModel;
using io::CadPiece;
using io::CadSpline;

/// Seventeen digits, which read back to the last bit.
constexpr const char* kAllDigits = "%.16E";

CadModel read_step(const std::string& text);
CadModel read_iges(const std::string& text);
std::string write_step(const CadModel& model, const std::string& title);
std::string write_iges(const CadModel& model, const std::string& title);

}  // namespace taut::occt
