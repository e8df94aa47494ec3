// What races/native.py calls. Each job builds what its library needs, and then fills the rows from `begin` to
// `end` of its output, so that each of the caller's threads can take a band.
#pragma once

extern "C" {

/// Samples a rational bicubic B-spline on the knots 0, 1, 2, ... evenly over its domain, 3 to `nodes`.
/// `points` is [nodes][nodes][3] and `weights` [nodes][nodes]; `values` and `normals` are [side][side][3].
void occt_points_and_normals(const double* points, const double* weights, int nodes, float* values,
                             float* normals, int side, int begin, int end);
const char* occt_version();

/// Enlarges a square image with the Catmull-Rom kernel. The rows of both start on multiples of 64 bytes.
/// Returns whether zimg took the job.
bool zimg_enlarge(const float* image, int nodes, float* out, int side, bool avx512, int begin, int end);
const char* zimg_version();
}
