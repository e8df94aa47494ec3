// taut-view, which `taut view` starts.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "base/text.hpp"
#include "cli/arguments.hpp"
#include "cli/console.hpp"
#include "cli/input_options.hpp"
#include "document/examples.hpp"
#include "ui/application.hpp"

namespace taut::viewer {
namespace {

constexpr std::array<std::pair<std::string_view, bool DisplayOptions::*>, 5> kOverlays = {
    {{"points", &DisplayOptions::points},
     {"borders", &DisplayOptions::borders},
     {"contours", &DisplayOptions::contours},
     {"net", &DisplayOptions::net},
     {"grid", &DisplayOptions::grid}}};

struct ViewerOptions {
  std::optional<std::filesystem::path> input;
  std::size_t example = 0;
  cli::InputOptions reading;
  Run run{.notify = cli::tell};
  WindowOptions window;
  std::optional<std::filesystem::path> screenshot;
  bool bare = false;
  std::optional<std::size_t> resolution;
  /// Applied once the session exists, to override the defaults that it chose for the scene.
  std::vector<std::function<void(Session&)>> settings;
};

template <class Items, class Name>
std::vector<std::string_view> names_of(const Items& items, Name name) {
  std::vector<std::string_view> names;
  names.reserve(items.size());
  for (const auto& item : items) {
    names.emplace_back(std::invoke(name, item));
  }
  return names;
}

template <class Number>
Number within(Number number, Number low, Number high) {
  if (number < low || number > high) {
    throw cli::UsageError(fmt::format("{} is not between {} and {}", number, low, high));
  }
  return number;
}

cli::OptionGroup display_group(ViewerOptions& options) {
  const std::vector<std::string_view> colour_names = names_of(colourings(), &ColouringInfo::name);
  const auto colour = [&options, colour_names](const std::string& name) {
    options.settings.emplace_back(
        [chosen = colourings()[cli::to_choice(name, colour_names)]](Session& session) {
          if (!applies(chosen.colouring, session.model())) {
            throw Error(fmt::format("this {} cannot be coloured by {}",
                                    session.model().is_curve() ? "curve" : "surface", chosen.name));
          }
          session.display.colouring = chosen.colouring;
        });
  };
  const auto overlay = [&options](bool on) {
    return [&options, on](const std::string& list) {
      for (const std::string_view name : split(list, ",")) {
        const auto member =
            kOverlays.at(cli::to_choice(name, names_of(kOverlays, &decltype(kOverlays)::value_type::first)))
                .second;
        options.settings.emplace_back([member, on](Session& session) { session.display.*member = on; });
      }
    };
  };
  const auto from = [&options](const std::string& name) {
    const auto viewpoint = static_cast<Viewpoint>(cli::to_choice(name, {"3d", "top", "front", "side"}));
    options.settings.emplace_back([viewpoint](Session& session) { session.look_from(viewpoint); });
  };
  const auto exaggerate = [&options](const std::string& text) {
    options.settings.emplace_back(
        [factor = cli::to_positive(text)](Session& session) { session.transform.exaggeration = factor; });
  };
  const auto resolution = [&options](const std::string& text) {
    options.resolution = within<std::size_t>(cli::to_count(text), 16, LodController::kMostSide);
  };
  return {"Look",
          {{"--colour", "NAME", fmt::format("{}", fmt::join(colour_names, ", ")), colour},
           {"--show", "LIST", "Any of points, borders, contours, net and grid, with commas", overlay(true)},
           {"--hide", "LIST", "The same", overlay(false)},
           {"--from", "NAME", "The viewpoint: 3d, top, front or side", from},
           {"--exaggerate", "K", "Stretch heights K times", exaggerate},
           {"--resolution", "N", "Draw N by N samples at rest, up to 4096", resolution}}};
}

cli::OptionGroup window_group(ViewerOptions& options) {
  const auto screenshot = [&options](const std::string& path) {
    options.screenshot = path;
    options.window.hidden = true;
    if (options.screenshot->extension() != ".png") {
      throw cli::UsageError(fmt::format("\"{}\" must end in .png", path));
    }
  };
  const auto size = [&options](const std::string& text) {
    const std::vector<std::string_view> sides = split(text, "xX");
    if (sides.size() != 2) {
      throw cli::UsageError(fmt::format("\"{}\" is not a size such as 1280x800", text));
    }
    for (const int axis : {0, 1}) {
      options.window.size[axis] = static_cast<int>(within<std::size_t>(cli::to_count(sides[axis]), 64, 8192));
    }
  };
  return {"Window",
          {{"--screenshot", "FILE.png", "Render, write the picture and exit", screenshot},
           cli::flag("--bare", "Hide the panels", options.bare),
           {"--window-size", "WxH", "In points; 1280x800 by default", size},
           {"--density", "K", "Pixels to a point; the screen's own by default",
            [&options](const std::string& text) {
              options.window.density = within(cli::to_number(text), 0.5, 4.0);
            }},
           {"--device", "NAME", "auto (the default), cpu, cuda or cuda:N",
            [&options](const std::string& text) { options.run.device = Device::parse(text); }},
           {"--threads", "N", "Use at most N of the CPU's threads", [&options](const std::string& text) {
              options.run.threads = within<std::size_t>(cli::to_count(text, 0), 0, 4096);
            }}}};
}

SceneSource source_of(const ViewerOptions& options) {
  if (options.input) {
    return {options.input->filename().string(),
            [&options](const Notify& notify) { return options.reading.load(*options.input, notify); }};
  }
  const SceneSource& example = examples()[options.example];
  return {example.name, [&options, &example](const Notify& notify) {
            Input input = example.read(notify);
            options.reading.shape(input.scene, notify);
            return input;
          }};
}

int view(const ViewerOptions& options) {
  const SceneSource source = source_of(options);
  Input input = source.read(cli::tell);
  Session session(std::move(input.scene), options.run);
  if (options.run.device.kind == Device::Kind::cuda) {
    // Fails here, rather than in the first frame, if there is no such GPU.
    static_cast<void>(measure(session.model().surface()[0], Grid::even(2, session.model().is_curve() ? 1 : 2),
                              options.run));
  }
  for (const auto& setting : options.settings) {
    setting(session);
  }
  FileController files(session, source, input);
  Window window(options.window);
  Application application(window, session, files, !options.bare, options.resolution);
  if (options.screenshot) {
    application.screenshot(*options.screenshot);
  } else {
    application.run();
  }
  return 0;
}

int run(int argc, const char* const* argv) {
  ViewerOptions options;
  const auto example = [&](const std::string& name) {
    options.example = cli::to_choice(name, names_of(examples(), &SceneSource::name));
  };
  const cli::OptionGroup input{"Input",
                               {{"INPUT", "", "Anything that taut reads; without it, an example",
                                 [&](const std::string& path) { options.input = path; }},
                                {"--example", "NAME", "One from the Examples menu", example}}};
  const cli::Command command{.name = "taut view",
                             .summary = "Show a surface or a curve in a window, and shape it live",
                             .groups = {input, options.reading.reading_group(), options.reading.shape_group(),
                                        display_group(options), window_group(options)},
                             .footer = R"(Examples:
  taut view
  taut view heights.csv --scheme coons --tension 4
  taut view teapot.bpt --colour zebra --bare --screenshot teapot.png)",
                             .run = [&] { return view(options); }};
  return cli::run_program(command, {}, argc, argv);
}

}  // namespace
}  // namespace taut::viewer

int main(int argc, char** argv) { return taut::viewer::run(argc, argv); }
