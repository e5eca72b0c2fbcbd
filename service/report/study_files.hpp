// The files that a study is written to.
#pragma once

#include <memory>
#include <vector>

#include "service/report/result_file.hpp"
#include "service/report/study.hpp"
#include "service/report/table.hpp"

namespace loadline {

/// Each table as CSV, result.json, and daily.csv or scenario/ where the study has them. The files keep
/// the study alive until they are written.
std::vector<ResultFile> study_files(const std::shared_ptr<const Study>& study, UnitSystem units);

}  // namespace loadline
