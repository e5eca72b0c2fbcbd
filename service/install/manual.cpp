#include "service/install/manual.hpp"

#include <fmt/format.h>

#include "service/commands/command.hpp"
#include "service/report/study.hpp"

namespace loadline {
namespace {

constexpr std::string_view kManualStart = R"(.SH NAME
loadline \- design TMDLs for streams damaged by acid mine drainage
.SH SYNOPSIS
.B loadline
.I COMMAND ARGUMENTS
.RI [ OPTIONS ]
.br
.B loadline
.RI [ COMMAND ]
.B \-\-help
.br
.B loadline \-\-version
.SH DESCRIPTION
Loadline simulates pH, iron, aluminum and manganese through a stream network,
finds the load reductions that meet the water quality endpoints, and designs treatment.
.SH COMMANDS
)";

constexpr std::string_view kManualEnd = R"(.SH EXIT STATUS
0 done; 2 bad input or usage; 3 an endpoint cannot be met; 1 any other failure.
.SH FILES
Below the prefix of the installation, such as /usr:
.TP
.I share/loadline/scenarios
Example watersheds, and the catalogs of treatment.
.TP
.I share/doc/loadline
The full manual. Start at README.md.
)";

constexpr std::string_view kCompletionStart =
    R"sh(# Completion for loadline, written by `loadline --bash-completion`.
_loadline() {
  local word=${COMP_WORDS[COMP_CWORD]} choices='' option=${COMP_WORDS[COMP_CWORD - 1]}
  COMPREPLY=()
  case $COMP_CWORD:${COMP_WORDS[1]}:$option:$word in
)sh";

// Where no word is offered, `-o default` offers the names of files.
constexpr std::string_view kCompletionEnd = R"sh(  esac
  mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}
complete -o default -F _loadline loadline
)sh";

/// \& keeps a line that starts with a dot or a quote from being a request.
std::string roff(std::string_view text) {
  std::string escaped = "\\&";
  for (const char letter : text) {
    if (letter == '-' || letter == '\\') escaped += '\\';
    escaped += letter == '\\' ? 'e' : letter;
  }
  return escaped;
}

std::string manual_section(const Command& command) {
  std::string usage = "loadline " + command.name;
  std::string entries;
  for (const Parameter& argument : command.arguments) {
    usage += " " + argument.placeholder;
    entries += fmt::format(".TP\n\\fI{}\\fR\n{}\n", roff(argument.placeholder), roff(argument.help));
  }
  for (const Parameter& option : command.options) {
    const std::string value =
        option.choices.empty() ? option.placeholder : fmt::format("{}", fmt::join(option.choices, "|"));
    entries += fmt::format(".TP\n\\fB{}\\fR \\fI{}\\fR\n{}\n", roff("--" + option.name), roff(value),
                           roff(option.help));
  }
  return fmt::format(".SS {}\n{}.\n{}", roff(usage), roff(command.help), entries);
}

std::string completion_cases(const Command& command) {
  std::string cases;
  std::string options = "--help";
  for (const Parameter& option : command.options) {
    options += " --" + option.name;
    if (option.choices.empty()) continue;
    cases += fmt::format("    *:{}:--{}:*) choices='{}' ;;\n", command.name, option.name,
                         fmt::join(option.choices, " "));
  }
  return cases + fmt::format("    *:{}:*:-*) choices='{}' ;;\n", command.name, options);
}

}  // namespace

std::string manual_page() {
  std::string page = fmt::format(".TH LOADLINE 1 \"\" \"loadline {}\"\n{}", program_version(), kManualStart);
  for (const Command& command : commands()) page += manual_section(command);
  return page.append(kManualEnd);
}

std::string bash_completion() {
  std::string names;
  std::string cases;
  for (const Command& command : commands()) {
    names += command.name + " ";
    cases += completion_cases(command);
  }
  return fmt::format("{}    1:*) choices='{}--help --version' ;;\n{}{}", kCompletionStart, names, cases,
                     kCompletionEnd);
}

}  // namespace loadline
