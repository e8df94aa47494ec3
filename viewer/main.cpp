// taut-view, which `taut view` starts.
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "base/text.hpp"
#include "cli/arguments.hpp"
#include "cli/console.hpp"
#include "cli/input_options.hpp"
#include "state/examples.hpp"
#include "ui/application.hpp"

namespace taut::viewer {
namespace {

constexpr std::array<std::pair<std::string_view, bool Look::*>, 5> kOverlays = {
    {{"points", &Look::points},
     {"borders", &Look::borders},
     {"contours", &Look::contours},
     {"net", &Look::net},
     {"grid", &Look::floor}}};

struct Options {
  std::optional<std::filesystem::path> input;
  std::size_t example = 0;
  cli::InputOptions reading;
  Run run{.notify = cli::tell};
  WindowOptions window;
  std::optional<std::filesystem::path> screenshot;
  bool bare = false;
  std::optional<std::size_t> resolution;
  /// They wait for the session, whose own choices they override.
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

cli::OptionGroup look_group(Options& options) {
  const std::vector<std::string_view> colour_names = names_of(colourings(), &ColouringInfo::name);
  const auto colour = [&options, colour_names](const std::string& name) {
    options.settings.emplace_back(
        [chosen = colourings()[cli::to_choice(name, colour_names)]](Session& session) {
          if (!applies(chosen.colouring, session.model())) {
            throw Error(fmt::format("this {} cannot be coloured by {}",
                                    session.model().is_curve() ? "curve" : "surface", chosen.name));
          }
          session.look.colouring = chosen.colouring;
        });
  };
  const auto overlay = [&options](bool on) {
    return [&options, on](const std::string& list) {
      for (const std::string_view name : split(list, ",")) {
        const auto member =
            kOverlays.at(cli::to_choice(name, names_of(kOverlays, &decltype(kOverlays)::value_type::first)))
                .second;
        options.settings.emplace_back([member, on](Session& session) { session.look.*member = on; });
      }
    };
  };
  const auto from = [&options](const std::string& name) {
    const auto viewpoint = static_cast<Viewpoint>(cli::to_choice(name, {"3d", "top", "front", "side"}));
    options.settings.emplace_back([viewpoint](Session& session) { session.look_from(viewpoint); });
  };
  const auto exaggerate = [&options](const std::string& text) {
    options.settings.emplace_back(
        [factor = cli::to_positive(text)](Session& session) { session.stage.exaggeration = factor; });
  };
  const auto resolution = [&options](const std::string& text) {
    options.resolution = within<std::size_t>(cli::to_count(text), 16, Pace::kMostSide);
  };
  return {"Look",
          {{"--colour", "NAME", fmt::format("{}", fmt::join(colour_names, ", ")), colour},
           {"--show", "LIST", "Any of points, borders, contours, net and grid, with commas", overlay(true)},
           {"--hide", "LIST", "The same", overlay(false)},
           {"--from", "NAME", "The viewpoint: 3d, top, front or side", from},
           {"--exaggerate", "K", "Stretch heights K times", exaggerate},
           {"--resolution", "N", "Draw N by N samples at rest, up to 4096", resolution}}};
}

cli::OptionGroup window_group(Options& options) {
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

Source source_of(const Options& options) {
  if (options.input) {
    return {options.input->filename().string(),
            [&options](const Notify& notify) { return options.reading.load(*options.input, notify); }};
  }
  const Source& example = examples()[options.example];
  return {example.name, [&options, &example](const Notify& notify) {
            Input input = example.read(notify);
            options.reading.shape(input.scene, notify);
            return input;
          }};
}

int view(const Options& options) {
  const Source source = source_of(options);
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
  Files files(session, source, input);
  Window window(options.window);
  Application application(window, session, files, !options.bare, options.resolution);
  options.screenshot ? application.screenshot(*options.screenshot) : application.run();
  return 0;
}

int run(int argc, const char* const* argv) {
  Options options;
  const auto example = [&](const std::string& name) {
    options.example = cli::to_choice(name, names_of(examples(), &Source::name));
  };
  const cli::OptionGroup input{"Input",
                               {{"INPUT", "", "Anything that taut reads; without it, an example",
                                 [&](const std::string& path) { options.input = path; }},
                                {"--example", "NAME", "One from the Examples menu", example}}};
  const cli::Command command{.name = "taut view",
                             .summary = "Show a surface or a curve in a window, and shape it live",
                             .groups = {input, options.reading.reading_group(), options.reading.shape_group(),
                                        look_group(options), window_group(options)},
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
