// From a submitted form to a job that is safe to store and run.
#pragma once

#include <string>
#include <vector>

#include "service/commands/command.hpp"
#include "service/jobs/job.hpp"

namespace loadline {

struct FormPart {
  std::string name;
  std::string filename;
  std::string content;
};

struct Submission {
  JobOrder order;
  JobFiles files;
};

/// The service offers each command that has a file or folder to read as an argument.
bool is_offered(const Command& command);

/// Throws Refusal. The values of options are left for the command to judge, as on the command line.
Submission read_submission(std::vector<FormPart> form, const JobLimits& limits);

}  // namespace loadline
