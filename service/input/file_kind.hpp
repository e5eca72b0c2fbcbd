// Telling a file for `ph-tmdl` from a scenario of reaches.
#pragma once

#include "service/input/yaml.hpp"

namespace loadline {

/// The key that marks a document as one for `ph-tmdl`, or null.
inline const YamlNode* ph_tmdl_key(const YamlNode& document) {
  if (document.find("reaches") != nullptr) return nullptr;
  const YamlNode* subbasins = document.find("subbasins");
  return subbasins != nullptr ? subbasins : document.find("critical_flow");
}

}  // namespace loadline
