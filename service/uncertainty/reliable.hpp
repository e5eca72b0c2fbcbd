// --reliability, for `allocate` and `design`.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "service/commands/command.hpp"
#include "service/report/study.hpp"

namespace loadline {

/// Gives a command --reliability, --members and --seed, and the files that they add.
Command with_reliability(Command command);

/// `solve` fills in what a study finds, and returns its summary. With --reliability it is called for several
/// margins, and the study becomes that of the margins which were chosen.
std::string solve_as_reliably_as_asked(const Request& request, Study& study,
                                       const std::function<std::string(Study&)>& solve);

/// Writes the scenario's endpoints into its document, in place of those that were read, so that the applied
/// scenario has their margins. Each must have one reach.
void write_endpoints_into_document(ScenarioFile& input);

}  // namespace loadline
