// The keys of a treatment catalog, each tied to its number.
#pragma once

#include <memory>
#include <string_view>
#include <vector>

#include "service/input/field.hpp"

namespace loadline {

struct Catalog;

struct CatalogKey {
  Field field;     ///< One that may be `none`, for no limit, has that as its choice.
  double* number;  ///< In the catalog.
  double scale;    ///< From the field's base unit to that of the number.
};

/// The keys under `economics`, `prices`, `metals` or the id of a kind.
struct CatalogGroup {
  Field field;
  std::vector<CatalogKey> keys;
};

std::vector<CatalogGroup> groups_of(Catalog& catalog);

/// One of the files in scenarios/catalogs, by its name without `.yaml`; null if there is none.
std::shared_ptr<const Catalog> built_in_catalog(std::string_view name);

}  // namespace loadline
