// The rules and prices of treatment: a built-in catalog, the user's file, or either with changes.
#include "engine/treatment/catalog.hpp"

#include <fmt/core.h>

#include <array>
#include <map>

#include "service/embedded.hpp"
#include "service/input/sections/catalog_keys.hpp"
#include "service/input/sections/section.hpp"
#include "service/input/text.hpp"

namespace loadline {

EmbeddedFiles catalog_files();

namespace {

std::vector<std::string_view> catalog_names() {
  std::vector<std::string_view> names;
  names.reserve(catalog_files().size());
  for (const EmbeddedFile& text : catalog_files()) names.push_back(text.name);
  return names;
}

const Field kCatalog{.name = "catalog",
                     .choices = catalog_names(),
                     .form = "a YAML file's path, or {base, changes...}",
                     .fallback = "default",
                     .meaning = "The rules and prices of [treatment](treatment.md)."};
const Field kCatalogBase{.name = "base", .choices = catalog_names(), .form = "a YAML file's path"};
/// A file's base is never another file, so there can be no cycle.
const Field kBuiltInBase{.name = "base", .choices = catalog_names()};

void check_rule(const Value& value, const CatalogKey& key, const Catalog& catalog) {
  constexpr double kMostSlagMgL = 500;
  if (key.number == &catalog.slag.alkalinity_mg_l && *key.number > kMostSlagMgL) {
    value.warn("at most 500 mg/L as a rule: Ohio slag beds designed for 1,000 later gave 200 or less");
  }
}

void read_group(const Value& map, const CatalogGroup& group, const Catalog& catalog) {
  Schema schema{group.field.name};
  for (const CatalogKey& key : group.keys) schema.fields.push_back(&key.field);
  const Record record(map, schema);
  const std::size_t errors = map.reading().diagnostics.error_count();
  for (const CatalogKey& key : group.keys) {
    const Value value = record[key.field];
    if (!key.field.choices.empty() && equal_ignoring_case(value.raw(), "none")) {
      *key.number = kNoLimit;
    } else if (const std::optional<double> number = value.number()) {
      *key.number = *number * key.scale;
      check_rule(value, key, catalog);
    }
  }
  const Economics& rates = catalog.economics;
  if (group.field.name == "economics" && map.given() && rates.rate_of_return < rates.inflation &&
      map.reading().diagnostics.error_count() == errors) {
    record.error(fmt::format("a rate_of_return of {:g}% with inflation of {:g}%", 100 * rates.rate_of_return,
                             100 * rates.inflation),
                 "a return of at least the inflation");
  }
}

/// Lays the values in `map` over the catalog. Its `base` is the caller's to read.
void apply_changes(const Value& map, Catalog& catalog) {
  const std::vector<CatalogGroup> groups = groups_of(catalog);
  Schema schema{"the catalog", {&kCatalogBase}};
  for (const CatalogGroup& group : groups) schema.fields.push_back(&group.field);
  const Record record(map, schema);
  for (const CatalogGroup& group : groups) read_group(record[group.field], group, catalog);
}

std::optional<Value> base_of(const Value& map, const Field& field) {
  const YamlNode* base = map.is_map() ? map.node()->find(field.name) : nullptr;
  return base != nullptr ? std::optional(Value(map.reading(), field, *base)) : std::nullopt;
}

/// `default` comes first, and the others are laid over it.
std::map<std::string_view, std::shared_ptr<const Catalog>> read_built_in_catalogs() {
  std::map<std::string_view, std::shared_ptr<const Catalog>> catalogs;
  for (const EmbeddedFile& text : catalog_files()) {
    Reading reading;
    Catalog catalog = catalogs.empty() ? Catalog{} : *catalogs.at("default");
    const YamlNode* document = reading.files.add_document(text.bytes, text.name);
    if (document != nullptr) apply_changes(Value(reading, kCatalog, *document), catalog);
    if (reading.diagnostics.error_count() > 0) throw InputError(reading.diagnostics.sorted());
    catalogs.emplace(text.name, std::make_shared<const Catalog>(catalog));
  }
  return catalogs;
}

Catalog chosen_catalog(const std::optional<Value>& name) {
  return *built_in_catalog(catalog_files()[name ? name->choice().value_or(0) : 0].name);
}

/// A built-in catalog, or a file. What cannot be read is reported, and stands as `default`.
Catalog named_catalog(const Value& name) {
  if (name.raw().find_first_of("./\\") == std::string_view::npos) return chosen_catalog(name);
  const YamlNode* document = name.reading().files.open_document(*name.node());
  if (document == nullptr) return chosen_catalog(std::nullopt);
  const Value map(name.reading(), kCatalog, *document);
  Catalog catalog = chosen_catalog(base_of(map, kBuiltInBase));
  apply_changes(map, catalog);
  return catalog;
}

void read_catalog(const Record& top, Draft& draft) {
  const Value value = top[kCatalog];
  const std::optional<Value> name = value.is_map() ? base_of(value, kCatalogBase) : value;
  Catalog catalog = name ? named_catalog(*name) : chosen_catalog(std::nullopt);
  if (value.is_map()) apply_changes(value, catalog);
  draft.scenario().catalog = std::make_shared<const Catalog>(catalog);
}

}  // namespace

std::shared_ptr<const Catalog> built_in_catalog(std::string_view name) {
  static const auto catalogs = read_built_in_catalogs();
  const auto found = catalogs.find(name);
  return found == catalogs.end() ? nullptr : found->second;
}

const Section kCatalogSection{{&kCatalog}, {}, read_catalog};

}  // namespace loadline
