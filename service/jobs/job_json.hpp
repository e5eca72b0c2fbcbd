// Jobs as JSON: for clients, for the data folder, and between a job's process and the server.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <variant>

#include "service/input/yaml.hpp"
#include "service/jobs/job.hpp"

namespace loadline {

/// Each is one line.
std::string job_json(const Job& job);
std::string job_json(std::span<const Job> jobs);
std::string job_json(const JobOrder& order);
std::string job_json(const JobResult& result);
std::string job_json(const JobProgress& progress);

/// These throw if the text is not what job_json wrote.
JobOrder parse_job_order(std::string_view text);
JobResult parse_job_result(std::string_view text);
std::variant<JobProgress, JobResult> parse_job_news(std::string_view text);

/// The top-level keys that the page lets a user edit, with every scalar as its text.
std::string outline_json(const YamlNode& scenario);

}  // namespace loadline
