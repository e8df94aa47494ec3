// Samples for a writer, a band at a time, so that no output needs to fit in memory.
#pragma once

#include <cstddef>
#include <functional>
#include <string_view>
#include <vector>

#include "taut/files.hpp"

namespace taut::engine {

/// One field's samples in a band, packed.
struct Samples {
  const void* data = nullptr;
  Precision precision = Precision::f32;
  std::size_t count = 0;
  std::size_t components = 1;

  double operator()(std::size_t sample, std::size_t component = 0) const {
    const std::size_t k = sample * components + component;
    return precision == Precision::f32 ? static_cast<const float*>(data)[k]
                                       : static_cast<const double*>(data)[k];
  }
  [[nodiscard]] std::string_view bytes() const {
    return {static_cast<const char*>(data), count * components * size_of(precision)};
  }
};

/// Whole rows of one surface, or a part of one row. Scattered points are a single row.
struct Band {
  std::size_t surface = 0;
  std::size_t row = 0;
  std::size_t rows = 0;
  std::size_t column = 0;
  std::size_t columns = 0;
  std::vector<Samples> fields;

  [[nodiscard]] std::size_t size() const { return rows * columns; }
};

/// One walk through all the samples.
struct BandPass {
  std::vector<Field> fields;
  bool whole_rows = false;    ///< Even where one row exceeds the budget.
  std::size_t expansion = 1;  ///< The memory that the writer needs for a band, over the band's own.
};

class BandSampler {
 public:
  /// Checks the fields and the sites.
  BandSampler(const Surface& surface, const Sites& sites, const WriteOptions& options,
              Precision usual_precision);

  [[nodiscard]] const Surface& surface() const { return surface_; }
  [[nodiscard]] const std::vector<Field>& fields() const { return options_.fields; }
  [[nodiscard]] const WriteOptions& options() const { return options_; }
  [[nodiscard]] const Run& run() const { return run_; }
  [[nodiscard]] const WriteReport& report() const { return report_; }
  /// For a writer that adds up jobs of its own.
  [[nodiscard]] WriteReport& report() { return report_; }
  [[nodiscard]] Precision precision() const { return report_.precision; }

  /// Each is null unless the sites are of that kind.
  [[nodiscard]] const Grid* grid() const { return std::get_if<Grid>(&sites_); }
  [[nodiscard]] const Points* points() const { return std::get_if<Points>(&sites_); }
  /// Throws if the sites are scattered. `what` is the thing that needs a grid.
  void require_grid(std::string_view what) const;
  /// Throws if there are several.
  [[nodiscard]] Field only_field(std::string_view what) const;

  [[nodiscard]] std::size_t width() const { return width_; }
  [[nodiscard]] std::size_t height() const { return height_; }
  /// Over all the surfaces.
  [[nodiscard]] std::size_t size() const { return report_.samples; }
  /// Of all the fields, as raw numbers.
  [[nodiscard]] double bytes() const;

  /// The coordinates of a band's columns or rows. Scattered points have one of each for every column.
  [[nodiscard]] std::vector<double> coordinates(const Band& band, Axis axis) const;

  /// How many passes the whole job takes, for its progress. One, unless told.
  void expect_passes(std::size_t count) { passes_ = count; }
  /// Calls `take` with each band in order, on the calling thread, while other threads sample the next. A
  /// band's numbers last only for that call.
  void for_each_band(const BandPass& pass, const std::function<void(const Band&)>& take);

 private:
  template <class T>
  class Pipeline;

  /// Refuses the fields or a site before anything is written, rather than when a band comes.
  template <class T>
  void check_sites() const;
  [[nodiscard]] std::size_t sample_bytes(const std::vector<Field>& fields) const;

  const Surface& surface_;
  const Sites& sites_;
  const WriteOptions& options_;
  Run run_;
  std::size_t width_ = 0;
  std::size_t height_ = 1;
  std::size_t passes_ = 1;
  double done_ = 0;  // Samples, over all passes.
  WriteReport report_;
};

}  // namespace taut::engine
