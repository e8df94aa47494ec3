// The JSON of geomdl (NURBS-Python). Its v runs fastest, and its points are not multiplied by their weights.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <nlohmann/json.hpp>
#include <numeric>

#include "base/words.hpp"
#include "io/spline/control_net.hpp"
#include "io/spline/formats.hpp"
#include "io/text_file.hpp"
#include "taut/error.hpp"

namespace taut::io {
namespace {

/// A value of the document, which knows its place for a message.
class GeomdlNode {
 public:
  GeomdlNode(const nlohmann::json& value, const std::string& file) : value_(&value), file_(&file) {}

  [[nodiscard]] bool has(const char* key) const { return value_->contains(key) && !(*value_)[key].is_null(); }

  GeomdlNode operator[](const char* key) const {
    if (!has(key)) {
      fail(value_->is_object() ? fmt::format("it has no \"{}\"", key)
                               : fmt::format("it must be an object with \"{}\"", key));
    }
    return child((*value_)[key], place_.empty() ? key : fmt::format("{}.{}", place_, key));
  }

  /// A lone object serves for a list of one.
  [[nodiscard]] std::vector<GeomdlNode> items() const {
    if (value_->is_object()) {
      return {*this};
    }
    if (!value_->is_array() || value_->empty()) {
      fail("it must be a list that is not empty");
    }
    std::vector<GeomdlNode> list;
    for (const nlohmann::json& item : *value_) {
      list.push_back(child(item, fmt::format("{}[{}]", place_, list.size())));
    }
    return list;
  }

  [[nodiscard]] std::vector<double> numbers() const {
    if (!value_->is_array() ||
        !std::all_of(value_->begin(), value_->end(), std::mem_fn(&nlohmann::json::is_number))) {
      fail("it must be a list of numbers");
    }
    return value_->get<std::vector<double>>();
  }

  [[nodiscard]] std::size_t count(std::size_t most = std::numeric_limits<int>::max()) const {
    const double number = value_->is_number() ? value_->get<double>() : 0;
    if (number < 1 || number > static_cast<double>(most) || number != std::floor(number)) {
      fail(fmt::format("it must be a whole number from 1 to {}", most));
    }
    return static_cast<std::size_t>(number);
  }

  /// Older files leave out the keys that have a `usual` text.
  [[nodiscard]] std::string text(const char* key, const char* usual) const {
    return has(key) && (*value_)[key].is_string() ? (*value_)[key].get<std::string>() : usual;
  }

  [[nodiscard]] bool is_reversed() const {
    // "sense" is its name before geomdl 5.2.2.
    const char* key = has("reversed") ? "reversed" : "sense";
    return has(key) && (*value_)[key] != 0 && (*value_)[key] != false;
  }

  /// The list under "data", which must be as long as any "count" says.
  [[nodiscard]] std::vector<GeomdlNode> data() const {
    std::vector<GeomdlNode> list = (*this)["data"].items();
    if (has("count") && (*this)["count"].count() != list.size()) {
      fail(fmt::format(R"("count" is {}, but "data" has {})", (*this)["count"].count(),
                       counted(list.size(), "item")));
    }
    return list;
  }

  [[nodiscard]] bool has_data() const { return !has("data") || !(*value_)["data"].empty(); }

  /// Builds the scene once, so that any error in it is reported with this node's place.
  [[nodiscard]] Scene checked(Scene scene) const {
    try {
      std::ignore = Surface(scene);
    } catch (const Error& error) {
      fail(error.what());
    }
    return scene;
  }

  [[noreturn]] void fail(std::string_view cause) const {
    throw Error(fmt::format("{}{}{}: {}", *file_, place_.empty() ? "" : ", at ", place_, cause));
  }

 private:
  [[nodiscard]] GeomdlNode child(const nlohmann::json& value, std::string place) const {
    GeomdlNode node(value, *file_);
    node.place_ = std::move(place);
    return node;
  }

  const nlohmann::json* value_;
  const std::string* file_;
  std::string place_;
};

/// Sets the net's points and its dimension.
void take_geomdl_points(const GeomdlNode& holder, ControlNet& net) {
  for (const GeomdlNode& point : holder["points"].items()) {
    const std::vector<double> at = point.numbers();
    net.dimension = net.points.empty() ? std::clamp<std::size_t>(at.size(), 2, 3) : net.dimension;
    if (at.size() != net.dimension) {
      point.fail(fmt::format("it has {}; points have 2 or 3, all alike", counted(at.size(), "coordinate")));
    }
    std::ranges::copy(at, net.points.emplace_back().at.begin());
  }
  if (holder.has("weights")) {
    const std::vector<double> weights = holder["weights"].numbers();
    if (weights.size() != net.points.size()) {
      holder.fail(fmt::format("it has {} for {}", counted(weights.size(), "weight"),
                              counted(net.points.size(), "point")));
    }
    for (std::size_t k = 0; k < weights.size(); ++k) {
      net.points[k].weight = weights[k];
    }
  }
}

NetAxis geomdl_knots(const GeomdlNode& degree, const GeomdlNode& knots, std::size_t count) {
  NetAxis row{degree.count(kHighestDegree), knots.numbers()};
  if (row.knots.size() != count + row.degree + 1) {
    knots.fail(fmt::format("it has {}, but {} of degree {} need {}", counted(row.knots.size(), "knot"),
                           counted(count, "point"), row.degree, count + row.degree + 1));
  }
  return row;
}

ControlNet geomdl_curve(const GeomdlNode& node) {
  ControlNet net;
  const std::string type = node.text("type", "spline");
  if (type == "freeform") {  // A polyline.
    take_geomdl_points(node, net);
    std::vector<double> breaks(net.points.size());
    std::iota(breaks.begin(), breaks.end(), 0);
    net.x = NetAxis::bezier(1, breaks);
  } else if (type == "spline") {
    take_geomdl_points(node["control_points"], net);
    net.x = geomdl_knots(node["degree"], node["knotvector"], net.points.size());
  } else {
    node.fail(fmt::format(R"(a curve's type is "spline" or "freeform", not {})", quote(type)));
  }
  return net;
}

/// A trim cuts out what it surrounds, or if it is reversed, all else.
std::vector<Scene> geomdl_trim(const GeomdlNode& trims, const ControlNet& surface) {
  std::vector<Scene> loops;
  bool bounded = false;
  for (const GeomdlNode& trim : trims.data()) {
    std::vector<ControlNet> curves;
    for (const GeomdlNode& curve : trim.text("type", "") == "container" ? trim.data() : std::vector{trim}) {
      curves.push_back(geomdl_curve(curve));
      curves.back().dimension = 2;
    }
    loops.push_back(loop_of(curves));
    bounded = bounded || trim.is_reversed();
  }
  if (!bounded) {
    loops.insert(loops.begin(), border_of(surface));
  }
  return loops;
}

Scene geomdl_surface(const GeomdlNode& node) {
  ControlNet net;
  take_geomdl_points(node["control_points"], net);
  const std::size_t size_u = node["size_u"].count();
  const std::size_t size_v = node["size_v"].count();
  if (size_u * size_v != net.points.size()) {
    node.fail(fmt::format("its sizes are {} by {}, but it has {}", size_u, size_v,
                          counted(net.points.size(), "point")));
  }
  net.dimension = 3;
  net.x = geomdl_knots(node["degree_v"], node["knotvector_v"], size_v);
  net.y = geomdl_knots(node["degree_u"], node["knotvector_u"], size_u);
  net.transpose();
  Scene scene = net.scene();
  if (node.has("trims") && node["trims"].has_data()) {
    scene.set("trim", geomdl_trim(node["trims"], net));
  }
  return node.checked(std::move(scene));
}

std::vector<Scene> geomdl_curves(const std::vector<GeomdlNode>& nodes) {
  std::vector<ControlNet> nets(nodes.size());
  std::ranges::transform(nodes, nets.begin(), geomdl_curve);
  const std::size_t dimension = std::ranges::max_element(nets, {}, &ControlNet::dimension)->dimension;
  std::vector<Scene> curves;
  for (std::size_t k = 0; k < nets.size(); ++k) {
    nets[k].dimension = dimension;
    curves.push_back(nodes[k].checked(nets[k].scene()));
  }
  return curves;
}

nlohmann::json parse_document(TextFile& file) {
  try {
    return nlohmann::json::parse(file.rest(), nullptr, /*allow_exceptions=*/true, /*ignore_comments=*/true);
  } catch (const nlohmann::json::exception& error) {
    // The library's message starts with its own code, and ends by quoting raw bytes.
    std::string_view cause = error.what();
    cause.remove_prefix(cause.find("] ") + 2);
    file.fail(cause.substr(0, cause.find("; last read")));
  }
}

}  // namespace

bool is_geomdl(const std::filesystem::path& path) {
  if (std::error_code ignored; !std::filesystem::is_regular_file(path, ignored)) {
    return false;
  }
  // No taut scene has this key. Zero bytes are removed with the blanks, so that UTF-16 and UTF-32 match too.
  std::string start;
  InputFile(path).append_to(start, std::size_t{1} << 14U);
  std::erase_if(start, [](unsigned char letter) { return letter <= ' '; });
  return start.find(R"("shape":{)") != std::string::npos;
}

Scene read_geomdl(const std::filesystem::path& path, const ReadOptions& options) {
  TextFile file(path);
  const nlohmann::json document = parse_document(file);
  const GeomdlNode shape = GeomdlNode(document, file.name())["shape"];
  const std::string type = shape.text("type", "");
  if (type == "curve") {
    return gather_splines({}, geomdl_curves(shape.data()), file.name(), options);
  }
  if (type != "surface") {
    shape.fail(fmt::format(R"(its "type" is {}, and taut reads "curve" and "surface")", quote(type)));
  }
  const std::vector<GeomdlNode> nodes = shape.data();
  std::vector<Scene> surfaces(nodes.size());
  std::ranges::transform(nodes, surfaces.begin(), geomdl_surface);
  if (const auto reversed = std::ranges::count_if(nodes, &GeomdlNode::is_reversed); reversed > 0) {
    options.notify(fmt::format(R"({}: the mark "reversed" on {} is not applied; normals are du × dv)",
                               file.name(), counted(reversed, "surface")));
  }
  return gather_splines(std::move(surfaces), {}, file.name(), options);
}

}  // namespace taut::io
