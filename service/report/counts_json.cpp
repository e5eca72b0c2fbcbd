#include "service/report/counts_json.hpp"

#include <algorithm>
#include <array>
#include <nlohmann/json.hpp>

namespace loadline {
namespace {

struct CountKey {
  std::string_view in_mass;  // How a key ends. The first that fits is taken.
  std::string_view in_counts;
  double scale;
};

constexpr auto kCountKeys =
    std::to_array<CountKey>({{"mg_l_per_kg_yr", "per_100ml_per_count_yr", 1 / kCountsPerKg},
                             {"kg_day_per_m3_s", "counts_day_per_m3_s", kCountsPerKg},
                             {"kg_yr", "counts_yr", kCountsPerKg},
                             {"kg_day", "counts_day", kCountsPerKg},
                             {"_kg", "_counts", kCountsPerKg},
                             {"mg_l", "per_100ml", 1}});

// What an entry holds, such as the causes of a shortfall, is of the entry's pollutant.
void give_counts_their_keys(nlohmann::ordered_json& node, const CountedNames& names, bool counted) {
  if (!node.is_structured()) return;
  if (const auto name = node.find("pollutant"); name != node.end() && name->is_string())
    counted = names.contains(name->get_ref<const std::string&>());
  for (nlohmann::ordered_json& member : node) give_counts_their_keys(member, names, counted);
  if (!counted || !node.is_object()) return;
  nlohmann::ordered_json twins = nlohmann::ordered_json::object();
  for (auto member = node.begin(); member != node.end(); ++member) {
    const std::string& key = member.key();
    const auto ending =
        std::ranges::find_if(kCountKeys, [&](const CountKey& each) { return key.ends_with(each.in_mass); });
    if (ending == kCountKeys.end()) continue;
    if (!key.starts_with("dose") && !key.starts_with("alkalinity")) {
      auto& twin = twins[key.substr(0, key.size() - ending->in_mass.size()).append(ending->in_counts)];
      if (member->is_number()) twin = member->get<double>() * ending->scale;
    }
    *member = nullptr;
  }
  node.update(twins);
}

}  // namespace

void separate_counts(nlohmann::ordered_json& result, const CountedNames& names) {
  if (!names.empty()) give_counts_their_keys(result, names, false);
}

}  // namespace loadline
