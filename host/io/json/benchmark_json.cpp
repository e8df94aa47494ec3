// A benchmark's results as JSON, and back.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "base/json_text.hpp"
#include "base/precision_name.hpp"
#include "base/words.hpp"
#include "io/text_file.hpp"
#include "taut/diagnostics.hpp"

namespace taut {
namespace {

using Json = nlohmann::json;

std::string rate_or_null(double rate) { return rate > 0 ? json_number(rate) : "null"; }

/// A file's name need not be UTF-8, and JSON must.
std::string file_name_or_null(const std::string& name) {
  return name.empty() ? "null" : Json(name).dump(-1, ' ', false, Json::error_handler_t::replace);
}

std::string result_json(const BenchmarkResult& result) {
  std::vector<std::string> seconds(result.seconds.size());
  std::ranges::transform(result.seconds, seconds.begin(), json_number);
  return json_object({{"name", json_string(result.name)},
                      {"device", json_string(result.device.name())},
                      {"samples", std::to_string(result.samples)},
                      {"samples_per_second", json_number(result.samples_per_second)},
                      {"bytes_per_second", json_number(result.bytes_per_second)},
                      {"share_of_fill", json_number(result.share_of_fill)},
                      {"noise", json_number(result.noise)},
                      {"to_host_samples_per_second", rate_or_null(result.to_host_samples_per_second)},
                      {"model", json_string(result.model)},
                      {"architecture", json_string(result.architecture)},
                      {"threads", std::to_string(result.threads)},
                      {"precision", json_string(name_of(result.precision))},
                      {"version", json_string(result.version)},
                      {"seconds", fmt::format("[{}]", fmt::join(seconds, ", "))},
                      {"fill_bytes_per_second", json_number(result.fill_bytes_per_second)},
                      {"input", file_name_or_null(result.input)},
                      {"earlier_samples_per_second", rate_or_null(result.earlier_samples_per_second)}});
}

/// Leaves `into` as it is if the key is absent or null.
template <class T>
void take_member(const Json& object, const char* key, T& into) {
  const auto member = object.find(key);
  if (member == object.end() || member->is_null()) {
    return;
  }
  const auto require = [key](bool sound, std::string_view kind) {
    if (!sound) {
      throw Error(fmt::format("\"{}\" must be {}", key, kind));
    }
  };
  if constexpr (std::is_same_v<T, std::string>) {
    require(member->is_string(), "text");
  } else if constexpr (std::is_integral_v<T>) {
    require(member->is_number_unsigned() && *member <= std::numeric_limits<T>::max(), "a count");
  } else if constexpr (std::is_floating_point_v<T>) {
    require(member->is_number(), "a number");
  } else {
    require(member->is_array() && std::all_of(member->begin(), member->end(), std::mem_fn(&Json::is_number)),
            "a list of numbers");
  }
  member->get_to(into);
}

BenchmarkResult result_from(const Json& object) {
  for (const char* key : {"name", "device", "samples", "samples_per_second"}) {
    if (!object.contains(key) || object[key].is_null()) {
      throw Error(fmt::format("it has no \"{}\"", key));
    }
  }
  BenchmarkResult result;
  std::string device;
  std::string precision(name_of(Precision::f32));
  take_member(object, "name", result.name);
  take_member(object, "device", device);
  take_member(object, "samples", result.samples);
  take_member(object, "samples_per_second", result.samples_per_second);
  take_member(object, "bytes_per_second", result.bytes_per_second);
  take_member(object, "share_of_fill", result.share_of_fill);
  take_member(object, "noise", result.noise);
  take_member(object, "to_host_samples_per_second", result.to_host_samples_per_second);
  take_member(object, "model", result.model);
  take_member(object, "architecture", result.architecture);
  take_member(object, "threads", result.threads);
  take_member(object, "precision", precision);
  take_member(object, "version", result.version);
  take_member(object, "seconds", result.seconds);
  take_member(object, "fill_bytes_per_second", result.fill_bytes_per_second);
  take_member(object, "input", result.input);
  take_member(object, "earlier_samples_per_second", result.earlier_samples_per_second);
  result.device = Device::parse(device);
  result.precision = precision == name_of(Precision::f32) ? Precision::f32 : Precision::f64;
  if (precision != name_of(result.precision)) {
    throw Error(fmt::format("\"precision\" must be f32 or f64, not {}", quote(precision)));
  }
  if (result.samples_per_second <= 0) {
    throw Error("\"samples_per_second\" must be above 0");
  }
  return result;
}

}  // namespace

std::string benchmark_json(std::span<const BenchmarkResult> results) {
  std::vector<std::string> cases(results.size());
  std::ranges::transform(results, cases.begin(), result_json);
  return json_list(cases);
}

std::vector<BenchmarkResult> read_benchmark(const std::filesystem::path& path) {
  constexpr std::string_view kWanted = "it should be the list of cases that \"taut bench --json\" prints";
  io::TextFile file(path);
  const std::string text = file.rest();
  Json list;
  try {
    list = Json::parse(text);
  } catch (const Json::parse_error& error) {
    const std::string_view before = std::string_view(text).substr(0, error.byte - 1);
    file.fail_at(1 + std::ranges::count(before, '\n'), fmt::format("this is not JSON; {}", kWanted));
  } catch (const Json::out_of_range&) {
    file.fail("it has a number that is too large");
  }
  if (!list.is_array()) {
    file.fail(kWanted);
  }
  std::vector<BenchmarkResult> results;
  for (const Json& object : list) {
    try {
      results.push_back(result_from(object));
    } catch (const Error& error) {
      throw Error(fmt::format("{}, case {}: {}", file.name(), results.size() + 1, error.what()));
    }
  }
  return results;
}

}  // namespace taut
