// Uploaded files, under names that stay inside the job's folder.
#pragma once

#include "service/jobs/submission.hpp"

namespace loadline {

/// With `/` between folders, and no `.` parts. Throws Refusal unless it is relative and free of `..`.
std::string checked_path(std::string_view written);

bool holds_folder(const JobFiles& files, const std::string& folder);
bool is_zip(const FormPart& upload);

/// A lone zip at the top is unpacked in place; any other becomes a folder of its name. A zip's files replace
/// those in `files`, and loose files replace both. Throws Refusal.
void add_uploads(std::vector<FormPart> uploads, const JobLimits& limits, JobFiles& files);

}  // namespace loadline
