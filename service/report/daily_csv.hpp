// daily.csv. It can have twenty million rows, so it is streamed and is never a ResultTable.
#pragma once

#include "engine/simulation/simulation.hpp"
#include "service/report/result_file.hpp"
#include "service/report/table.hpp"

namespace loadline {

/// The judged days of each reach whose daily values were kept, one reach after another.
void write_daily_csv(const Scenario& scenario, const Simulation& simulation, UnitSystem units,
                     const Sink& sink);

}  // namespace loadline
