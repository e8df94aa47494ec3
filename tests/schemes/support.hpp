// Seeded data, and helpers that sample and compare surfaces.
#pragma once

#include <functional>
#include <initializer_list>
#include <string>
#include <vector>

#include "taut/measures.hpp"
#include "taut/surface.hpp"

namespace taut::test {

using Numbers = std::vector<double>;
using Height = std::function<double(double x, double y)>;

/// Uneven axes: the grids of these tests have 5 rows of 6.
Numbers xs();
Numbers ys();

Array random(const Array::Shape& shape, unsigned seed, double low = -1, double high = 1);
Array table(const Numbers& x, const Numbers& y, const Height& height);
/// The same numbers, but for number `flat`.
Array changed(const Array& numbers, std::size_t flat, double value);

Scene with(Scene scene, std::initializer_list<Scene::Entry> entries);
/// Random heights on xs() and ys(), and the same for a curve.
Scene grid(const char* scheme, std::initializer_list<Scene::Entry> entries = {});
Scene curve(const char* scheme, std::initializer_list<Scene::Entry> entries = {});
/// A `local` of one entry.
std::vector<Scene> local(const char* place, const Value& index, const Value& tension);
const Array& numbers_in(const Scene& scene, const char* key);

/// The span of an ascending axis that holds x.
std::size_t span_of(const Numbers& axis, double x);

Numbers point(const Surface& surface, double x, double y = 0, Field field = Field::value);
double at(const Surface& surface, double x, double y = 0, Field field = Field::value);
Numbers sampled(const Surface& surface, const Grid& where, Field field = Field::value);
/// Even samples of the whole domain, and of one cell of xs() and ys().
Grid lattice(const Surface& surface);
Grid cell(std::size_t column, std::size_t row);

/// The greatest difference. It is infinite if only one of two numbers is NaN.
double gap(const Numbers& a, const Numbers& b);
double gap(const Scene& a, const Scene& b, const Grid& where);
/// From one coordinate of the surface, over its lattice.
double gap(const Scene& scene, const Height& expected, std::size_t coordinate = 0);

/// Empty if the call throws an Error whose message holds `words`; otherwise, what happened instead.
std::string unless_refused(const std::function<void()>& call, const std::string& words);
std::string unless_refused(const Scene& scene, const std::string& words);

/// Bézier curves of this degree, through the nodes of a bumpy 4 × 3 grid. They are only C⁰.
Scene random_network(std::size_t degree, bool rational);

struct NamedScene {
  std::string name;
  Scene scene;
};

/// Every scheme, with settings that reach each of its code paths.
std::vector<NamedScene> test_scenes();

}  // namespace taut::test
