// One kind of `loadline import`: an agency's download in, one of our tables out.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "service/commands/command.hpp"
#include "service/input/diagnostics.hpp"

namespace loadline {

struct Imported {
  std::string csv;
  /// What was read, skipped and assumed: whole sentences, without a line end.
  std::vector<std::string> notes;
};

struct Importer {
  std::string name;       ///< The KIND of `loadline import KIND FILE`.
  std::string file_name;  ///< Of the table, in the folder of --out: "flow.csv".
  /// Kinds may share an option's name; the command then shows the first one's help.
  std::vector<Parameter> options;
  /// `file` is the name for messages. Mistakes in the file go to `diagnostics`, and the result is then
  /// dropped. Throws UsageError for a bad option. Prints and writes nothing.
  Imported (*run)(std::string_view bytes, std::string_view file, const Request& request,
                  Diagnostics& diagnostics) = nullptr;
};

// Each kind has one line here, and one in the table in import_command.cpp.
Importer flow_importer();
Importer network_importer();
Importer weather_importer();
Importer samples_importer();
Importer dmr_importer();

}  // namespace loadline
