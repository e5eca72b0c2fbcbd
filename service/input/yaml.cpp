#include "service/input/yaml.hpp"

#include <yaml-cpp/emitter.h>

#include <algorithm>
#include <utility>

namespace loadline {
namespace {

bool is_collection(const YamlNode& node) {
  return node.kind == YamlNode::Kind::list || node.kind == YamlNode::Kind::map;
}

// The emitter leaves bare some text that the parser then misreads, so all but the simplest is quoted.
void emit_text(YAML::Emitter& out, const std::string& text) {
  constexpr std::string_view kSimple =
      "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789 _./%()+-";
  if (text.find_first_not_of(kSimple) != std::string::npos || text == "-" || text.starts_with("--")) {
    out << YAML::DoubleQuoted;
  }
  out << text;
}

void emit(YAML::Emitter& out, const YamlNode& node, bool is_document) {
  constexpr std::size_t kLongText = 40;
  if (node.kind == YamlNode::Kind::blank) out << YAML::Null;
  if (node.kind == YamlNode::Kind::scalar) emit_text(out, node.text);
  if (!is_collection(node)) return;

  const auto needs_a_line = [](const YamlNode& item) {
    return is_collection(item) || item.text.size() > kLongText;
  };
  if (!is_document && std::ranges::none_of(node.items, needs_a_line)) out << YAML::Flow;
  const bool is_map = node.kind == YamlNode::Kind::map;
  out << (is_map ? YAML::BeginMap : YAML::BeginSeq);
  for (const YamlNode& item : node.items) {
    if (is_map) emit_text(out, item.key);
    emit(out, item, false);
  }
  out << (is_map ? YAML::EndMap : YAML::EndSeq);
}

}  // namespace

const YamlNode* YamlNode::find(std::string_view member) const {
  const auto found = std::ranges::find(items, member, &YamlNode::key);
  return found == items.end() ? nullptr : &*found;
}

YamlNode* YamlNode::find(std::string_view member) {
  return const_cast<YamlNode*>(std::as_const(*this).find(member));
}

YamlNode& YamlNode::set(YamlNode member) {
  YamlNode* old = find(member.key);
  return old != nullptr ? *old = std::move(member) : items.emplace_back(std::move(member));
}

void YamlNode::erase(std::string_view member) {
  std::erase_if(items, [&](const YamlNode& item) { return item.key == member; });
}

std::string write_yaml(const YamlNode& document) {
  YAML::Emitter out;
  emit(out, document, true);
  return std::string(out.c_str(), out.size()) + '\n';
}

}  // namespace loadline
