#include "service/report/uncertainty_json.hpp"

#include <nlohmann/json.hpp>

#include "service/report/result_json.hpp"
#include "service/report/table_json.hpp"
#include "service/uncertainty/findings.hpp"

namespace loadline {
namespace {

nlohmann::ordered_json ensemble_json(const EnsembleFindings& findings) {
  const Chance& chance = findings.prospects.all.criterion;
  return {{"members", findings.ensemble.members.size()},
          {"seed", findings.ensemble.seed},
          {"spreads_assumed", findings.inputs.front().is_assumed},
          {"chance", chance.share},
          {"chance_low", chance.low},
          {"chance_high", chance.high}};
}

}  // namespace

std::string uncertainty_json(const UncertaintyStudy& study, std::span<const ResultTable> tables) {
  nlohmann::ordered_json found =
      study.has_ensemble() ? ensemble_json(study.findings()) : nlohmann::ordered_json{{"members", 0}};
  found["of"] = study.tested;
  for (const ResultTable& table : tables) {
    if (table.name != "members") found[table.name] = rows_json(table);
  }
  nlohmann::ordered_json result = provenance_json({.command = "uncertainty", .input = study.input});
  result["met"] = study.met;
  result["uncertainty"] = std::move(found);
  return result.dump(1, ' ', false, nlohmann::ordered_json::error_handler_t::replace) + '\n';
}

nlohmann::ordered_json reliability_json(const ReliabilityStudy& study) {
  nlohmann::ordered_json result{{"wanted", study.found.wanted},
                                {"met", study.found.met},
                                {"share_in_search", study.found.chosen().share_met},
                                {"checks", study.found.checks},
                                {"check", ensemble_json(study.findings())}};
  result["check"]["chance_within_reach"] = study.found.within_reach.share;
  for (const ResultTable& table : reliability_tables(study)) result[table.name] = rows_json(table);
  return result;
}

}  // namespace loadline
