// The free-form part of Wavefront OBJ: B-spline and Bézier curves and surfaces, with their trims. A vertex's
// weight follows its position, which is not multiplied by it, and u runs fastest.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "base/parse_number.hpp"
#include "base/text.hpp"
#include "base/words.hpp"
#include "io/spline/control_net.hpp"
#include "io/spline/formats.hpp"
#include "io/text_file.hpp"

namespace taut::io {
namespace {

/// Every use of a trimming curve copies it, so a small file could otherwise fill memory.
constexpr std::size_t kMostTrimPoints = std::size_t{1} << 24U;

bool is_among(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

/// The statements of a file, without comments, and with continued lines joined.
class ObjStatements : public TextFile {
 public:
  using TextFile::TextFile;

  /// Moves to the next statement and gives its keyword. Empty at the end.
  std::string_view next() {
    text_.clear();
    while (const auto line = next_line()) {
      const std::string_view part = trimmed(line->substr(0, line->find('#')));
      const bool continued = part.ends_with('\\');
      text_.append(part, 0, part.size() - (continued ? 1 : 0)).push_back(' ');
      if (!continued && !trimmed(text_).empty()) {
        break;
      }
    }
    // Text that was copied from a web page has no-break spaces.
    for (std::size_t at = 0; (at = text_.find("\u00a0", at)) != std::string::npos;) {
      text_.replace(at, 2, "  ");
    }
    rest_ = text_;
    return word();
  }

  /// Empty at the statement's end.
  std::string_view word() { return take_word(rest_); }

  double number(std::string_view what) { return number_in(word(), what); }

  /// All that remain.
  std::vector<double> numbers(std::string_view what) {
    std::vector<double> all;
    while (!at_end()) {
      all.push_back(number(what));
    }
    return all;
  }

  /// Takes a reference to one of `count` things, counted from 1 or back from -1, and gives its index.
  std::size_t reference(std::size_t count, std::string_view noun) {
    const std::string_view text = word();
    const double given = number_in(text.substr(0, text.find('/')), noun);
    if (given == 0 || given != std::floor(given) || std::abs(given) > static_cast<double>(count)) {
      fail_here(fmt::format("there is no {} {}: the file has {} so far", noun, given, count));
    }
    return static_cast<std::size_t>(given > 0 ? given - 1 : static_cast<double>(count) + given);
  }

  [[nodiscard]] bool at_end() const { return std::ranges::all_of(rest_, is_blank); }

 private:
  [[nodiscard]] double number_in(std::string_view text, std::string_view what) const {
    const std::optional<double> parsed = parse_ungrouped(text);
    if (!parsed) {
      fail_here(text.empty() ? fmt::format("a {} is missing", what)
                             : fmt::format("{} is not a number, as a {} must be", quote(text), what));
    }
    return *parsed;
  }

  std::string text_;
  std::string_view rest_;
};

/// A `curv`, `curv2` or `surf`, up to its `end`.
struct ObjElement {
  std::string keyword;
  std::size_t line = 0;
  std::vector<Interval> ranges;
  std::array<std::vector<double>, 2> parameters;
  ControlNet net;
  std::vector<Scene> loops;
  bool starts_with_hole = false;
};

class ObjReader {
 public:
  ObjReader(const std::filesystem::path& path, const ReadOptions& options) : file_(path), options_(options) {}

  Scene read() && {
    for (std::string_view keyword = file_.next(); !keyword.empty(); keyword = file_.next()) {
      take(lower_case(keyword));
    }
    require_closed();
    if (surfaces_.empty() && curves_.empty()) {
      file_.fail(polygons_ > 0
                     ? "it holds only polygons, and taut reads the free-form curves and surfaces of an "
                       "OBJ (curv, surf); export the model as NURBS, STEP or IGES"
                     : "it holds no free-form curve or surface (curv, surf)");
    }
    note(polygons_ > 0, fmt::format("left out {}", counted(polygons_, "polygonal element")));
    note(overreaching_line_ > 0,
         fmt::format("the range on line {} goes beyond its knots' domain, and is cut to it",
                     overreaching_line_));
    note(!unknown_.empty(), unknown_);
    return gather_splines(std::move(surfaces_), std::move(curves_), file_.name(), options_);
  }

 private:
  void take(const std::string& keyword) {
    if (keyword == "v" || keyword == "vp") {
      take_vertex(keyword == "vp");
    } else if (keyword == "cstype") {
      take_type();
    } else if (keyword == "deg") {
      degrees_ = file_.numbers("degree");
    } else if (is_among(keyword, {"curv", "curv2", "surf"})) {
      open(keyword);
    } else if (keyword == "parm") {
      take_parameters();
    } else if (keyword == "trim" || keyword == "hole") {
      take_loop(keyword);
    } else if (keyword == "end") {
      close();
    } else if (is_among(keyword, {"f", "fo", "l", "p"})) {
      ++polygons_;
    } else if (is_among(keyword, {"call", "bsp", "bzp", "cdc", "cdp"})) {
      file_.fail_here(
          fmt::format("taut does not read \"{}\" statements; write the shape with curv or surf", keyword));
    } else if (unknown_.empty() &&
               !is_among(keyword, {"vt",     "vn",     "o",        "g",        "s",          "mg",
                                   "usemtl", "mtllib", "usemap",   "maplib",   "bmat",       "step",
                                   "scrv",   "sp",     "con",      "ctech",    "stech",      "res",
                                   "lod",    "bevel",  "c_interp", "d_interp", "shadow_obj", "trace_obj"})) {
      unknown_ =
          fmt::format("skipped the unknown statement {} on line {}", quote(keyword), file_.line_number());
    }
  }

  void take_vertex(bool in_plane) {
    const std::vector<double> numbers = file_.numbers("coordinate");
    const std::size_t dimension = in_plane ? 2 : 3;
    // A point on a curve has a u alone, and more numbers than a weight are a colour.
    if (numbers.size() < (in_plane ? 1 : 3)) {
      file_.fail_here(fmt::format("a vertex needs {} coordinates", dimension));
    }
    ControlPoint& point = (in_plane ? plane_vertices_ : vertices_).emplace_back();
    std::copy_n(numbers.begin(), std::min(dimension, numbers.size()), point.at.begin());
    point.weight = numbers.size() == dimension + 1 ? numbers.back() : 1;
  }

  void take_type() {
    type_ = lower_case(file_.word());
    rational_ = type_ == "rat";
    type_ = rational_ ? lower_case(file_.word()) : type_;
    if (type_ != "bspline" && type_ != "bezier") {
      file_.fail_here(fmt::format("taut reads the types bspline and bezier, not {}", quote(type_)));
    }
  }

  void open(const std::string& keyword) {
    require_closed();
    const std::size_t axes = keyword == "surf" ? 2 : 1;
    if (type_.empty() || degrees_.size() < axes) {
      file_.fail_here(
          fmt::format("a {} needs a cstype before it, and a deg of {}", keyword, counted(axes, "number")));
    }
    ObjElement& element = element_.emplace(ObjElement{keyword, file_.line_number()});
    const bool in_plane = keyword == "curv2";
    for (std::size_t axis = 0; axis < axes; ++axis) {
      const double degree = degrees_[axis];
      if (degree < 1 || degree > kHighestDegree || degree != std::floor(degree)) {
        file_.fail_here(
            fmt::format("its degree must be a whole number from 1 to {}, not {}", kHighestDegree, degree));
      }
      (axis == 0 ? element.net.x : element.net.y).degree = static_cast<std::size_t>(degree);
      if (!in_plane) {
        element.ranges.push_back(take_range());
      }
    }
    element.net.dimension = in_plane ? 2 : 3;
    const std::vector<ControlPoint>& known = in_plane ? plane_vertices_ : vertices_;
    while (!file_.at_end()) {
      const ControlPoint& point = known[file_.reference(known.size(), in_plane ? "vp" : "vertex")];
      element.net.points.push_back({point.at, rational_ ? point.weight : 1});
    }
  }

  Interval take_range() { return {file_.number("range's start"), file_.number("range's end")}; }

  void take_parameters() {
    ObjElement& element = opened("parm");
    const std::string axis = lower_case(file_.word());
    if (axis != "u" && axis != "v") {
      file_.fail_here(fmt::format("parm takes u or v, not {}", quote(axis)));
    }
    element.parameters[axis == "u" ? 0 : 1] = file_.numbers("parameter");
  }

  void take_loop(const std::string& keyword) {
    ObjElement& element = opened(keyword);
    if (element.net.is_curve()) {
      file_.fail_here(fmt::format("only a surf can have a {}", keyword));
    }
    std::vector<ControlNet> curves;
    do {
      const Interval range = take_range();
      const ControlNet& whole = plane_curves_[file_.reference(plane_curves_.size(), "curv2")];
      if ((trim_points_ += whole.points.size()) > kMostTrimPoints) {
        file_.fail_here(fmt::format("its trims use more than {} control points in all", kMostTrimPoints));
      }
      curves.push_back(whole);
      crop(curves.back(), Axis::x, range, file_.line_number());
      if (range.from > range.to) {
        curves.back().reverse();
      }
    } while (!file_.at_end());
    element.starts_with_hole = element.loops.empty() ? keyword == "hole" : element.starts_with_hole;
    element.loops.push_back(loop_of(curves));
  }

  void close() {
    ObjElement element = std::move(opened("end"));
    element_.reset();
    ControlNet& net = element.net;
    set_knots(net.x, element, 0);
    if (!net.is_curve()) {
      set_knots(net.y, element, 1);
    }
    if (net.x.count() * net.y.count() != net.points.size()) {
      file_.fail_at(element.line,
                    fmt::format("this {} has {}, but its degree and parm call for {}{}", element.keyword,
                                counted(net.points.size(), "control point"), net.x.count(),
                                net.is_curve() ? "" : fmt::format(" by {}", net.y.count())));
    }
    check(net.scene(), element.line);
    if (element.keyword == "curv2") {
      plane_curves_.push_back(std::move(net));
      return;
    }
    for (std::size_t axis = 0; axis < element.ranges.size(); ++axis) {
      crop(net, static_cast<Axis>(axis), element.ranges[axis], element.line);
    }
    Scene scene = net.scene();
    if (element.starts_with_hole) {
      element.loops.insert(element.loops.begin(), border_of(net));
    }
    if (!element.loops.empty()) {
      scene.set("trim", std::move(element.loops));
    }
    check(scene, element.line);
    (net.is_curve() ? curves_ : surfaces_).push_back(std::move(scene));
  }

  void set_knots(NetAxis& row, const ObjElement& element, std::size_t axis) const {
    const std::vector<double>& given = element.parameters[axis];
    const std::size_t least = type_ == "bezier" ? 2 : 2 * (row.degree + 1);
    if (given.size() < least) {
      file_.fail_at(element.line,
                    fmt::format("this {} needs a \"parm {}\" of at least {} numbers, and has {}",
                                element.keyword, "uv"[axis], least, given.size()));
    }
    row = type_ == "bezier" ? NetAxis::bezier(row.degree, given) : NetAxis{row.degree, given};
  }

  /// Some programs give the whole knot vector's range for an unclamped one, and most round the range.
  void crop(ControlNet& net, Axis axis, Interval range, std::size_t line) {
    const Interval domain = (axis == Axis::x ? net.x : net.y).domain();
    const auto [low, high] = std::minmax(range.from, range.to);
    const double rounding = 1e-9 * (domain.to - domain.from);
    const Interval part = {low < domain.from + rounding ? domain.from : low,
                           high > domain.to - rounding ? domain.to : high};
    if (!(part.from < part.to)) {
      file_.fail_at(line, fmt::format("the range {} to {} leaves nothing of the domain {} to {}", range.from,
                                      range.to, domain.from, domain.to));
    }
    if (overreaching_line_ == 0 && std::max(domain.from - low, high - domain.to) > 1e4 * rounding) {
      overreaching_line_ = line;
    }
    net.crop(axis, part);
  }

  void check(const Scene& scene, std::size_t line) const {
    try {
      std::ignore = Surface(scene);
    } catch (const Error& error) {
      file_.fail_at(line, error.what());
    }
  }

  ObjElement& opened(std::string_view keyword) {
    if (!element_) {
      file_.fail_here(fmt::format("this {} stands outside any curv, curv2 or surf", keyword));
    }
    return *element_;
  }

  void require_closed() const {
    if (element_) {
      file_.fail_at(element_->line, fmt::format("this {} has no end", element_->keyword));
    }
  }

  void note(bool due, const std::string& text) const {
    if (due) {
      options_.notify(fmt::format("{}: {}", file_.name(), text));
    }
  }

  ObjStatements file_;
  const ReadOptions& options_;
  // What the statements so far have set:
  std::vector<ControlPoint> vertices_;
  std::vector<ControlPoint> plane_vertices_;
  std::vector<ControlNet> plane_curves_;
  std::string type_;
  bool rational_ = false;
  std::vector<double> degrees_;
  std::optional<ObjElement> element_;
  // What they have made:
  std::vector<Scene> surfaces_;
  std::vector<Scene> curves_;
  std::size_t trim_points_ = 0;
  std::size_t polygons_ = 0;
  std::size_t overreaching_line_ = 0;
  std::string unknown_;
};

}  // namespace

Scene read_free_form_obj(const std::filesystem::path& path, const ReadOptions& options) {
  return ObjReader(path, options).read();
}

}  // namespace taut::io
