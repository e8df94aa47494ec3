#include <memory>

#include "cli/arguments.hpp"
#include "cli/command_input.hpp"
#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/interruption.hpp"
#include "taut/nurbs.hpp"

namespace taut::cli {
namespace {

constexpr const char* kExportExamples = R"(
Examples:
  taut export dem.asc --tension 3 -o dem-nurbs.json
  taut export vase.json --unit cm -o vase.step)";

struct ExportCommand {
  CommandInput source;
  std::filesystem::path output;
  std::string unit;
  NurbsOptions options{.notify = tell};

  OptionGroup group() {
    return {"Options",
            {source.input_option(),
             {"-o,--output", "FILE", ".step or .iges for CAD, .json for a scene, or .obj for free-form OBJ",
              [this](const std::string& text) { output = text; }, Option::Count::required},
             {"--tolerance", "DISTANCE", "How closely to fit a surface that has no exact form",
              [this](const std::string& text) { options.tolerance = to_positive(text); }},
             {"--unit", "NAME", "The unit of an input that states none: mm, cm, m, in, ft and others",
              [this](const std::string& text) {
                metres_in(text);
                unit = text;
              }},
             {"-q,--quiet", "", "Report nothing but errors",
              [this](const std::string& /*text*/) { options.notify = {}; }}}};
  }

  int run() {
    const Surface surface = source.build(0, options.notify);
    check_not_an_input(output, source.files());
    run_interruptibly([&] { export_surface(output, surface, options, unit); });
    return 0;
  }
};

}  // namespace

Command export_command() {
  const auto state = std::make_shared<ExportCommand>();
  return {"export",
          "Write a surface or a curve as exact NURBS",
          {state->group(), state->source.shape_group(), state->source.reading_group()},
          schemes_help() + kExportExamples,
          [state] { return state->run(); }};
}

}  // namespace taut::cli
