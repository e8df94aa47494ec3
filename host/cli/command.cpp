#include "cli/command.hpp"

#include <CLI/CLI.hpp>
#include <cstdio>
#include <new>

#include "base/words.hpp"
#include "cli/console.hpp"
#include "taut/device.hpp"

namespace taut::cli {
namespace {

constexpr int kBadInput = 1;
constexpr int kBadUsage = 2;

/// CLI11's help without its remarks on types and counts, which the options' own words give better.
class PlainHelp : public CLI::Formatter {
 public:
  PlainHelp() { column_width(28); }

  std::string make_option_opts(const CLI::Option* option) const override {
    return option->get_positional() || option->get_type_name().empty() ? "" : " " + option->get_type_name();
  }
};

void add_option(CLI::App& app, const Option& option, const std::string& group) {
  const auto take = [&option](const std::string& text) {
    try {
      option.take(text);
    } catch (const std::exception& error) {
      throw UsageError(option.names.substr(option.names.rfind(',') + 1) + ": " + error.what());
    }
  };
  if (option.argument.empty() && option.names.starts_with('-')) {
    app.add_flag_callback(
           option.names, [take] { take(""); }, option.help)
        ->group(group);
    return;
  }
  CLI::Option* added = app.add_option(option.names)->description(option.help);
  added->group(group)
      ->type_name(option.argument)
      ->each(take)
      ->required(option.count == Option::Count::required);
  if (option.count == Option::Count::repeated) {
    added->take_all();
  }
}

void describe(CLI::App& app, const Command& command) {
  app.footer(command.footer);
  for (const OptionGroup& group : command.groups) {
    for (const Option& option : group.options) {
      add_option(app, option, group.title);
    }
  }
}

/// Refuses a word that the parser had no use for, and suggests what was meant.
void refuse_leftovers(const CLI::App& app, std::span<const Command> commands) {
  if (app.remaining_size() == 0) {
    return;
  }
  const std::string word = app.remaining().front();
  std::vector<std::string> names;
  if (word.starts_with('-')) {
    for (const CLI::Option* option :
         app.get_options([](const CLI::Option* one) { return one->nonpositional(); })) {
      names.push_back(option->get_name());
    }
  } else {
    std::ranges::transform(commands, std::back_inserter(names), &Command::name);
  }
  if (names.empty()) {
    throw UsageError("\"" + word + "\" is one argument too many");
  }
  const std::vector<std::string_view> known(names.begin(), names.end());
  throw UsageError(std::string("there is no ") + (word.starts_with('-') ? "option" : "command") + " \"" +
                   word + "\"; " + suggestion(word, known));
}

/// `usage` follows the command that is chosen, for the message if it is misused.
int parse_and_run(const Command& program, std::span<const Command> commands, int argc,
                  const char* const* argv, std::string& usage) {
  CLI::App app(program.summary, program.name);
  app.formatter(std::make_shared<PlainHelp>());
  app.set_help_flag("-h,--help", "Show this help");
  app.set_version_flag("--version", "taut " + std::string(version()), "Show the version");
  app.allow_extras()->require_subcommand(0, 1);
  for (const Command& command : commands) {
    CLI::App* added = app.add_subcommand(command.name, command.summary)->group("Commands");
    added->preparse_callback([&](std::size_t /*arguments*/) { usage += " " + command.name; });
    describe(*added, command);
  }
  describe(app, program);

  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    return app.exit(request);
  } catch (const CLI::ParseError& error) {
    throw UsageError(error.what());
  }
  refuse_leftovers(app, commands);
  for (const Command& command : commands) {
    if (app.got_subcommand(command.name)) {
      refuse_leftovers(*app.get_subcommand(command.name), {});
      return command.run();
    }
  }
  if (!program.run) {
    std::fputs(app.help().c_str(), stderr);
    return kBadUsage;
  }
  return program.run();
}

}  // namespace

int run_program(const Command& program, std::span<const Command> commands, int argc,
                const char* const* argv) {
  std::string usage = program.name;
  try {
    const int status = parse_and_run(program, commands, argc, argv, usage);
    flush_output();
    return status;
  } catch (const UsageError& error) {
    tell(std::string(error.what()) + "\nSee \"" + usage + " --help\".");
    return kBadUsage;
  } catch (const std::bad_alloc&) {
    tell("there is not enough memory");
  } catch (const std::exception& error) {
    tell(error.what());
  }
  return kBadInput;
}

}  // namespace taut::cli
