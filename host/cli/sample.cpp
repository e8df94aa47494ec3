#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <memory>

#include "base/format_number.hpp"
#include "base/precision_name.hpp"
#include "base/text.hpp"
#include "cli/arguments.hpp"
#include "cli/command_input.hpp"
#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/interruption.hpp"
#include "cli/run_options.hpp"
#include "cli/where_options.hpp"

namespace taut::cli {
namespace {

using Clock = std::chrono::steady_clock;

constexpr std::string_view kSampleExamples = R"(
Examples:
  taut sample dem.tif --size 8192x8192 -o fine.tif
  taut sample dem.tif --like photo.tif -o under.tif
  taut sample dem.asc --scheme coons --tension 4 -o relief.png
  taut sample dem.asc --field value --field normal --scale 4 -o dem.npz
  taut sample table.csv --slopes monotone --at points.csv
  taut sample teapot.bpt --size 64x64 -o teapot.ply
  taut sample part.step --tolerance 0.01 -o part.stl
  taut sample nodes.csv --scheme cubic-curve --tension auto --size 500 -o curve.svg)";

struct SampleCommand {
  CommandInput source;
  WhereOptions where;
  RunOptions how;
  std::filesystem::path output;  // Empty for standard output.
  std::vector<Field> fields;
  std::optional<double> tolerance;

  OptionGroup output_group() {
    const auto take_fields = [this](const std::string& text) {
      std::ranges::transform(split(text, ","), std::back_inserter(fields), field_named);
    };
    return {"Options",
            {source.input_option(),
             {"-o,--output", "FILE",
              ".npy .npz .csv .tif .asc .xyz .png .ply .obj .stl .glb .vtk, or .svg for a curve;\n"
              "with none, CSV is printed",
              [this](const std::string& text) { output = text == "-" ? "" : text; }},
             {"--field", "NAME",
              "value (the default), dx, dy, dxx, dxy, dyy, normal, gaussian, mean, or a curve's\n"
              "curvature; may be repeated",
              take_fields, Option::Count::repeated},
             {"--tolerance", "D", "Take the samples that keep a mesh within D of the true shape",
              [this](const std::string& text) { tolerance = to_positive(text); }}}};
  }

  [[nodiscard]] WriteReport write(const Surface& surface, const Sites& sites) const {
    WriteOptions options{fields.empty() ? std::vector{Field::value} : fields, how.precision, how.run};
    options.geotransform = where.like() ? where.like()->geotransform : std::nullopt;
    options.tolerance = tolerance;
    options.fit_view = where.density_option().empty();
    // A bar would break into CSV on the same terminal.
    options.progress = interruptible_progress(!how.quiet && (!output.empty() || isatty(STDOUT_FILENO) == 0));
    if (output.empty()) {
      return write_csv(stdout, surface, sites, options);
    }
    WriteReport report;
    run_interruptibly([&] { report = write_samples(output, surface, sites, options); });
    return report;
  }

  int run() {
    if (tolerance && !where.density_option().empty()) {
      throw UsageError(fmt::format("--tolerance: it cannot be used with {}", where.density_option()));
    }
    const auto start = Clock::now();
    const Surface surface = source.build(how.run.threads, how.run.notify, where);
    check_not_an_input(output, source.files());

    const WriteReport report = write(surface, where.sites(surface, how.run));
    if (!how.quiet) {
      const auto samples = static_cast<double>(report.samples);
      tell(fmt::format("{} samples in {} on {}, at {} samples/s; {:.3f} s with reading and writing",
                       format_si(samples), name_of(report.precision), report.device.name(),
                       format_si(samples / report.sampling_seconds),
                       std::chrono::duration<double>(Clock::now() - start).count()));
    }
    return 0;
  }
};

}  // namespace

Command sample_command() {
  const auto sample = std::make_shared<SampleCommand>();
  return {"sample",
          "Sample a surface or a curve into an array, a table, a picture or a mesh",
          {sample->output_group(), sample->where.group(sample->how.run), sample->source.shape_group(),
           sample->source.reading_group(), sample->how.group()},
          fmt::format("With no --size, --step, --tolerance or --at, the scale is {}.\n\n{}{}",
                      Lattice().scale, schemes_help(), kSampleExamples),
          [sample] { return sample->run(); }};
}

}  // namespace taut::cli
