// How wasteload allocations become permit limits.
#include <cmath>

#include "service/input/sections/section.hpp"

namespace loadline {
namespace {

const Field kPermitLimitsMap{.name = "permit_limits",
                             .form = "{cv, samples_per_month}",
                             .meaning = "How allocations become [permit limits](permits.md)."};
const Field kEffluentCv{.name = "cv",
                        .measures = {between(0, 4)},
                        .fallback = "0.6",
                        .meaning = "The standard deviation of an effluent's daily values, over their mean."};
const Field kMonthlySamples{.name = "samples_per_month",
                            .measures = {between(1, 31)},
                            .fallback = "2",
                            .meaning = "How many samples make up a monthly average."};
const Schema kPermitLimitsSchema{"permit_limits", {&kEffluentCv, &kMonthlySamples}};

void read_permit_options(const Record& top, Draft& draft) {
  const Record record(top[kPermitLimitsMap], kPermitLimitsSchema);
  PermitOptions& options = draft.file.permit_limits;
  options.cv = record[kEffluentCv].number().value_or(options.cv);
  if (const std::optional<double> samples = record[kMonthlySamples].number()) {
    if (*samples != std::round(*samples)) record[kMonthlySamples].reject("a whole number");
    options.samples_per_month = static_cast<std::size_t>(*samples);
  }
}

}  // namespace

const Section kPermitLimitsSection{{&kPermitLimitsMap}, {&kPermitLimitsSchema}, read_permit_options};

}  // namespace loadline
