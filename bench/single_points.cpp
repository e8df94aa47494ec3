// One point at a time of a bicubic NURBS, on one thread: taut::Evaluator beside Open CASCADE's D0. It prints
// a JSON list, with the seconds that a point takes each and the greatest difference between their
// coordinates.
#include <GeomAdaptor_Surface.hxx>
#include <Geom_BSplineSurface.hxx>
#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <numeric>
#include <random>
#include <utility>
#include <vector>

#include "taut/evaluator.hpp"

extern "C" {

/// A bicubic NURBS on the knots 0, 1, 2, ..., whose domain runs from 3 to `nodes`, and where to evaluate it.
struct SinglePoints {
  int nodes;
  const double* points;   ///< [nodes][nodes][3]
  const double* weights;  ///< [nodes][nodes], or null.
  int count;
  const double* positions;  ///< [count][2]
  bool cached;              ///< Whether Open CASCADE keeps the current span as polynomials, as suits a scan.
  double* out;              ///< [count][3]
};

/// Each returns the seconds for a point, without those for building the surface.
double taut_single_points(const SinglePoints* job);
double occt_single_points(const SinglePoints* job);
}

namespace {

/// `evaluate(x, y, out)` stores one point.
template <class Evaluate>
double seconds_a_point(const SinglePoints& job, Evaluate evaluate) {
  const auto start = std::chrono::steady_clock::now();
  for (int k = 0; k < job.count; ++k) {
    evaluate(job.positions[2 * k], job.positions[2 * k + 1], job.out + 3 * k);
  }
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count() / job.count;
}

/// Takes a Geom_BSplineSurface or its adaptor.
template <class OcctSurface>
double seconds_a_d0(const SinglePoints& job, const OcctSurface& surface) {
  return seconds_a_point(job, [&](double x, double y, double* out) {
    gp_Pnt point;
    surface.D0(x, y, point);
    point.Coord(out[0], out[1], out[2]);
  });
}

std::vector<double> random_numbers(int count, double low, double high) {
  std::mt19937 bits(count);
  std::vector<double> numbers(count);
  std::ranges::generate(numbers, [&] { return std::uniform_real_distribution(low, high)(bits); });
  return numbers;
}

/// Prints one entry of the list. The two take turns, and each is given its best time.
void race(bool rational, bool scan) {
  constexpr int kNodes = 32;
  constexpr int kSide = 512;
  constexpr int kCount = kSide * kSide;
  constexpr int kRepeats = 7;
  const std::vector<double> points = random_numbers(3 * kNodes * kNodes, -1, 1);
  const std::vector<double> weights = random_numbers(kNodes * kNodes, 0.5, 2);
  std::vector<double> positions = random_numbers(2 * kCount, 3, kNodes);
  for (int k = 0; scan && k < kCount; ++k) {
    const std::div_t place = std::div(k, kSide);
    positions[2 * k] = std::lerp(3, kNodes, place.rem / (kSide - 1.0));
    positions[2 * k + 1] = std::lerp(3, kNodes, place.quot / (kSide - 1.0));
  }
  std::vector<double> ours(3 * kCount);
  std::vector<double> theirs(3 * kCount);
  SinglePoints job{kNodes, points.data(),    rational ? weights.data() : nullptr,
                   kCount, positions.data(), scan};
  double taut_seconds = INFINITY;
  double occt_seconds = INFINITY;
  for (int repeat = 0; repeat < kRepeats; ++repeat) {
    job.out = ours.data();
    taut_seconds = std::min(taut_seconds, taut_single_points(&job));
    job.out = theirs.data();
    occt_seconds = std::min(occt_seconds, occt_single_points(&job));
  }
  double difference = 0;
  for (std::size_t k = 0; k < ours.size(); ++k) {
    const double gap = std::abs(ours[k] - theirs[k]);
    difference = gap > difference || std::isnan(gap) ? gap : difference;
  }
  std::printf(R"(  {"rational": %s, "positions": "%s", "peer": "%s::D0", )"
              R"("taut_seconds": %.4g, "occt_seconds": %.4g, "difference": %.3g})",
              rational ? "true" : "false", scan ? "scan" : "random",
              scan ? "GeomAdaptor_Surface" : "Geom_BSplineSurface", taut_seconds, occt_seconds, difference);
}

}  // namespace

double taut_single_points(const SinglePoints* job) {
  const auto n = static_cast<std::size_t>(job->nodes);
  std::vector<double> knots(n + 4);
  std::iota(knots.begin(), knots.end(), 0);
  taut::Scene scene{{"scheme", "nurbs"},
                    {"points", taut::Array(std::vector(job->points, job->points + 3 * n * n), {n, n, 3})},
                    {"knots_x", knots},
                    {"knots_y", knots}};
  if (job->weights != nullptr) {
    scene.set("weights", taut::Array(std::vector(job->weights, job->weights + n * n), {n, n}));
  }
  const taut::Surface surface(scene);
  const taut::Evaluator<double> e = surface.evaluator<double>();
  return seconds_a_point(*job, [&](double x, double y, double* out) {
    const taut::Vector3<double> point = e.point(x, y);
    out[0] = point.x;
    out[1] = point.y;
    out[2] = point.z;
  });
}

double occt_single_points(const SinglePoints* job) {
  const int n = job->nodes;
  TColgp_Array2OfPnt poles(1, n, 1, n);
  TColStd_Array2OfReal weights(1, n, 1, n);
  for (int k = 0; k < n * n; ++k) {
    poles(1 + k % n, 1 + k / n) = {job->points[3 * k], job->points[3 * k + 1], job->points[3 * k + 2]};
    // It takes equal weights for a surface that is not rational.
    weights(1 + k % n, 1 + k / n) = job->weights != nullptr ? job->weights[k] : 1;
  }
  TColStd_Array1OfReal knots(1, n + 4);
  TColStd_Array1OfInteger repeats(1, n + 4);
  std::iota(knots.begin(), knots.end(), 0);
  repeats.Init(1);
  const Handle(Geom_BSplineSurface) surface =
      new Geom_BSplineSurface(poles, weights, knots, knots, repeats, repeats, 3, 3);
  return job->cached ? seconds_a_d0(*job, GeomAdaptor_Surface(surface)) : seconds_a_d0(*job, *surface);
}

int main() {
  const char* separator = "[\n";
  for (const bool rational : {false, true}) {
    for (const bool scan : {false, true}) {
      std::fputs(std::exchange(separator, ",\n"), stdout);
      race(rational, scan);
    }
  }
  std::puts("\n]");
}
