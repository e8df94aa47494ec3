// A scheme is one file that defines a Recipe, and one line in the table in schemes.cpp.
#pragma once

#include "schemes/keys.hpp"
#include "schemes/model.hpp"
#include "taut/schemes.hpp"

namespace taut::scheme {

struct Recipe {
  Scheme description;
  Model (*build)(const Keys& keys);
};

Recipe tensor();
Recipe coons();
Recipe coons_bicubic();
Recipe network();
Recipe quintic();
Recipe blend();
Recipe three_point();
Recipe nurbs();
Recipe cubic_curve();
Recipe quintic_curve();
Recipe conic();

}  // namespace taut::scheme
