#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <memory>

#include "base/json_text.hpp"
#include "base/words.hpp"
#include "cli/arguments.hpp"
#include "cli/command_input.hpp"
#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/run_options.hpp"
#include "cli/where_options.hpp"
#include "taut/georeference.hpp"
#include "taut/measures.hpp"

namespace taut::cli {
namespace {

constexpr std::string_view kInfoExamples = R"(
Examples:
  taut info dem.asc
  taut info table.csv --slopes spline --json)";

/// One entry of the report, as JSON and as text.
struct ReportEntry {
  std::string_view key;
  std::string json;
  std::string text;  // Empty to leave it out.
};

/// `whole` is the raster of which the surface is a part, if it is one.
void add_summary(std::vector<ReportEntry>& report, const Surface& surface,
                 const std::optional<RasterFrame>& whole) {
  std::vector<std::size_t> size;
  std::vector<std::string> domain;
  for (const Axis axis : surface.is_curve() ? std::vector{Axis::x} : std::vector{Axis::x, Axis::y}) {
    const std::vector<double>& nodes = !whole ? surface.nodes(axis) : axis == Axis::x ? whole->x : whole->y;
    const auto [low, high] = std::minmax(nodes.front(), nodes.back());
    size.push_back(nodes.size());
    domain.push_back(fmt::format("[{}, {}]", low, high));
  }
  const std::string_view kind = surface.is_curve() ? "curve" : "surface";
  const std::string_view of_first = surface.count() > 1 ? ", in the first" : "";
  const std::string values =
      surface.dimension() == 1 ? "heights" : fmt::format("{}-D points", surface.dimension());
  report.insert(report.end(), {{"scheme", json_string(surface.scheme()), std::string(surface.scheme())},
                               {"surfaces", std::to_string(surface.count()),
                                fmt::format("{} of {}{}", counted(surface.count(), kind), values,
                                            surface.has_holes() ? ", with holes" : "")},
                               {"kind", json_string(kind)},
                               {"dimension", std::to_string(surface.dimension())},
                               {"holes", fmt::to_string(surface.has_holes())},
                               {"size", fmt::format("[{}]", fmt::join(size, ", ")),
                                fmt::format("{} nodes{}", fmt::join(size, " x "), of_first)},
                               {"domain", fmt::format("[{}]", fmt::join(domain, ", ")),
                                fmt::format("{}{}", fmt::join(domain, " x "), of_first)}});
}

/// Replaces control characters, so that text from a file cannot send escape sequences to the terminal.
std::string printable(std::string text) {
  std::ranges::replace_if(
      text, [](unsigned char letter) { return letter < ' ' || letter == 127; }, ' ');
  return text;
}

/// The surface's georeferencing and units, as far as they are known.
void add_georeference(std::vector<ReportEntry>& report, const Surface& surface) {
  const auto add = [&](std::string_view key, const std::string& value, const std::string& text) {
    if (!value.empty()) {
      report.push_back({key, json_string(value), printable(text)});
    }
  };
  const Georeference place(surface);
  const Value* unit = surface.scene().find("unit");
  const std::string& map_unit = unit != nullptr && unit->text() != nullptr ? *unit->text() : place.map_unit();
  add("crs", place.crs_name(), place.crs_name());
  add("crs_wkt", place.crs(), "");
  add("unit", map_unit, map_unit);
  add("height_unit", place.height_unit(), place.height_unit());
  if (place.in_degrees()) {
    add("ground_unit", place.ground_unit(),
        place.ground_unit() + ", for slopes, curvatures, area and meshes");
  }
  if (place.is_rotated()) {
    const Array& t = *surface.scene().find("transform")->numbers();
    const auto row = [&](int k) { return fmt::format("[{}, {}, {}]", t(k, 0), t(k, 1), t(k, 2)); };
    const auto sum = [&](int k) {
      return fmt::format("{:.9g} x {:+.9g} y {:+.12g}", t(k, 0), t(k, 1), t(k, 2));
    };
    report.push_back({"transform", fmt::format("[{}, {}]", row(0), row(1)),
                      fmt::format("east = {}, north = {}", sum(0), sum(1))});
  }
  if (const std::optional<double> marker = place.nodata()) {
    report.push_back({"nodata", json_number(*marker), json_number(*marker)});
  }
  if (place.scale() != 1 || place.offset() != 0) {
    report.push_back({"packing", fmt::format("[{}, {}]", place.scale(), place.offset()),
                      fmt::format("height = stored x {} {:+}", place.scale(), place.offset())});
  }
}

ReportEntry continuity_entry(int order) {
  return {"continuity", std::to_string(order),
          order < 0                    ? "none: it jumps"
          : order == infinitely_smooth ? "smooth to every order"
                                       : fmt::format("C{}", order)};
}

void add_measures(std::vector<ReportEntry>& report, const Measures& measures) {
  const auto add = [&](std::string_view key, double value, std::string text) {
    report.push_back({key, json_number(value), std::isnan(value) ? "" : std::move(text)});
  };
  add("min", measures.min, fmt::format("{:.10g}", measures.min));
  add("max", measures.max, fmt::format("{:.10g}", measures.max));
  add("overshoot", measures.overshoot, fmt::format("{:.6g}", measures.overshoot));
  add("convex_share", measures.convex_share, fmt::format("{:.1f}%", 100 * measures.convex_share));
  add("area", measures.area, fmt::format("{:.6g}", measures.area));
  add("energy", measures.energy, fmt::format("{:.6g}", measures.energy));
}

/// Only for height fields.
void add_trends(std::vector<ReportEntry>& report, const Measures& measures, bool curve) {
  const auto add = [&](std::string_view key, Trend along_x, Trend along_y) {
    JsonMembers members;
    std::vector<std::string> phrases;
    for (const auto& [axis, trend] : {std::pair{"x", along_x}, {"y", along_y}}) {
      const std::string_view name = trend == Trend::neither ? "not" : name_of(trend);
      members.emplace_back(axis, trend == Trend::neither ? "false" : json_string(name));
      phrases.push_back(fmt::format("{} along {}", name, axis));
      if (curve) {
        break;
      }
    }
    report.push_back({key, json_object(members), fmt::format("{}", fmt::join(phrases, ", "))});
  };
  add("data_monotone", measures.data_along_x, measures.data_along_y);
  add("surface_monotone", measures.surface_along_x, measures.surface_along_y);
}

void print(const std::vector<ReportEntry>& report, bool json) {
  JsonMembers members;
  for (const ReportEntry& entry : report) {
    members.emplace_back(entry.key, entry.json);
    if (!json && !entry.text.empty()) {
      std::string label(entry.key);
      std::ranges::replace(label, '_', ' ');
      fmt::print("{:<18}{}\n", label, entry.text);
    }
  }
  if (json) {
    fmt::print("{}\n", json_object(members));
  }
}

struct InfoCommand {
  CommandInput source;
  WhereOptions where;
  RunOptions how;
  bool json = false;

  int run() {
    const Surface surface = source.build(how.run.threads, how.run.notify, where);
    const Sites sites = where.sites(surface, how.run, WhereOptions::Purpose::measuring);
    const Grid* grid = std::get_if<Grid>(&sites);
    const Measures measures =
        std::visit([&](const auto& at) { return measure(surface, at, how.run); }, sites);
    const std::size_t samples =
        grid != nullptr ? surface.count() * grid->x.size() * grid->y.size() : std::get<Points>(sites).count;

    std::vector<ReportEntry> report;
    add_summary(report, surface, source.whole());
    add_georeference(report, surface);
    report.push_back(continuity_entry(continuity(surface, how.run.threads)));
    report.push_back({"samples", std::to_string(samples), std::to_string(samples)});
    add_measures(report, measures);
    if (surface.dimension() == 1) {
      add_trends(report, measures, surface.is_curve());
    }
    print(report, json);
    return 0;
  }
};

}  // namespace

Command info_command() {
  const auto info = std::make_shared<InfoCommand>();
  OptionGroup running = info->how.group();
  std::erase_if(running.options, [](const Option& option) { return option.names == "--precision"; });
  return {"info",
          "Say what a surface is, how smooth it really is, and how it is shaped",
          {{"Options", {info->source.input_option(), flag("--json", "Print a JSON object", info->json)}},
           info->where.group(info->how.run),
           info->source.shape_group(),
           info->source.reading_group(),
           running},
          fmt::format("Measures are taken in f64, by default on about a million samples.\n\n{}{}",
                      schemes_help(), kInfoExamples),
          [info] { return info->run(); }};
}

}  // namespace taut::cli
