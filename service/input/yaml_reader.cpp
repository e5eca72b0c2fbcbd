// Builds the tree from yaml-cpp's events. Its own tree accepts repeated keys, alias bombs and an unclosed
// quote.
#include <fmt/core.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <map>
#include <sstream>
#include <utility>

#include "service/input/encoding.hpp"
#include "service/input/limits.hpp"
#include "service/input/text.hpp"
#include "service/input/yaml.hpp"

namespace loadline {
namespace {

using Kind = YamlNode::Kind;

// A mistake after which nothing can be trusted.
struct Refusal {
  std::size_t line;
  std::string found;
  std::string expected;
};

std::size_t line_of(const YAML::Mark& mark) {
  return mark.line < 0 ? 0 : static_cast<std::size_t>(mark.line) + 1;
}

Refusal too_deep(std::size_t line) {
  return {line, "values nested too deeply", fmt::format("at most {} levels", limits::kYamlDepth)};
}

// The parser reads to the closing bracket before it reports the opening one, at 300 bytes for each.
void refuse_runaway_brackets(std::string_view text) {
  constexpr std::size_t kMostOpen = 1000;
  std::size_t open = 0;
  std::size_t line = 1;
  for (const char letter : text) {
    if (letter == '\n') ++line;
    if ((letter == ']' || letter == '}') && open > 0) --open;
    if ((letter == '[' || letter == '{') && ++open > kMostOpen) throw too_deep(line);
  }
}

// The parser takes a lone CR for a letter.
std::string with_plain_line_ends(std::string_view text) {
  std::string plain;
  plain.reserve(text.size());
  for (std::size_t offset = 0; offset < text.size(); ++offset) {
    if (line_end_at(text, offset) != 2) plain += text[offset] == '\r' ? '\n' : text[offset];
  }
  return plain;
}

// The quoted value that `text` starts with, after any anchor or tag: its length, 0 if it has no quotes, or
// npos if they are never closed.
std::size_t quoted_length(std::string_view text) {
  std::size_t start = 0;
  while (start < text.size() && (text[start] == '&' || text[start] == '!')) {
    start = text.find_first_not_of(" \t\n", text.find_first_of(" \t\n,]}", start));
  }
  if (start >= text.size() || (text[start] != '"' && text[start] != '\'')) return 0;
  const char quote = text[start];
  for (std::size_t at = start + 1; at < text.size(); ++at) {
    if (quote == '"' ? text[at] == '\\' : text.substr(at, 2) == "''") {
      ++at;
    } else if (text[at] == quote) {
      return at + 1;
    }
  }
  return std::string_view::npos;
}

class TreeBuilder : public YAML::EventHandler {
 public:
  TreeBuilder(std::string_view text, std::string_view file, Diagnostics& diagnostics)
      : text_(text), file_(file), diagnostics_(diagnostics) {}

  YamlNode take_document() { return std::move(document_); }
  /// The line of the last value, if that was quoted and ran over several lines; else 0.
  std::size_t long_quote_line() const { return long_quote_line_; }

  void OnDocumentStart(const YAML::Mark& mark) override {
    if (std::exchange(started_, true)) {
      throw Refusal{line_of(mark), "more after the end of the YAML document",
                    "one document, evenly indented"};
    }
  }
  void OnDocumentEnd() override {}
  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    add({.line = line_of(mark)}, anchor);
  }
  void OnScalar(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                const std::string& value) override {
    if (tag != "?") check_quotes(mark);
    if (first_byte_not_text(value)) throw Refusal{line_of(mark), "an escape that is not text", "plain text"};
    add({.kind = Kind::scalar, .text = value, .line = line_of(mark)}, anchor);
  }
  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto found = anchors_.find(anchor);
    if (found == anchors_.end()) {
      throw Refusal{line_of(mark), "an alias inside its own anchor", "an alias of a finished value"};
    }
    charge(found->second, open_.size(), line_of(mark));
    place(found->second);
  }
  void OnSequenceStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value /*style*/) override {
    open(Kind::list, mark, anchor);
  }
  void OnMapStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value /*style*/) override {
    open(Kind::map, mark, anchor);
  }
  void OnSequenceEnd() override { close(); }
  void OnMapEnd() override { close(); }

 private:
  struct Open {
    YamlNode node;
    YAML::anchor_t anchor = YAML::NullAnchor;
    std::optional<YamlNode> key;  // Waiting for its value.
    std::map<std::string, std::size_t> key_lines;
    std::vector<YamlNode> merged;  // Members brought in by `<<`.
  };

  void check_quotes(const YAML::Mark& mark) {
    const std::string_view rest = text_.substr(std::min(static_cast<std::size_t>(mark.pos), text_.size()));
    const std::size_t length = quoted_length(rest);
    if (length == std::string_view::npos)
      throw Refusal{line_of(mark), "a quote that is never closed", "its closing quote"};
    long_quote_line_ = rest.substr(0, length).find('\n') == std::string_view::npos ? 0 : line_of(mark);
  }

  // Counts a value against the limits before it is stored or copied.
  void charge(const YamlNode& node, std::size_t depth, std::size_t line) {
    text_bytes_ += node.key.size() + node.text.size();
    if (++values_ > limits::kYamlValues || text_bytes_ > limits::kYamlTextBytes) {
      throw Refusal{line, "too much YAML once every alias is written out",
                    fmt::format("at most {} values and {} MB; put long lists in tables", limits::kYamlValues,
                                limits::kYamlTextBytes / limits::kMegabyte)};
    }
    if (depth > limits::kYamlDepth) throw too_deep(line);
    for (const YamlNode& item : node.items) charge(item, depth + 1, line);
  }

  void open(Kind kind, const YAML::Mark& mark, YAML::anchor_t anchor) {
    YamlNode node{.kind = kind, .line = line_of(mark)};
    charge(node, open_.size(), node.line);
    open_.push_back({.node = std::move(node), .anchor = anchor});
  }

  void close() {
    Open done = std::move(open_.back());
    open_.pop_back();
    for (YamlNode& member : done.merged) {
      if (done.key_lines.emplace(member.key, member.line).second)
        done.node.items.push_back(std::move(member));
    }
    remember(done.node, done.anchor);
    place(std::move(done.node));
  }

  void add(YamlNode node, YAML::anchor_t anchor) {
    if (!expects_key()) charge(node, open_.size(), node.line);
    remember(node, anchor);
    place(std::move(node));
  }

  void remember(const YamlNode& node, YAML::anchor_t anchor) {
    if (anchor == YAML::NullAnchor) return;
    charge(node, open_.size(), node.line);
    anchors_[anchor] = node;
  }

  bool expects_key() const {
    return !open_.empty() && open_.back().node.kind == Kind::map && !open_.back().key;
  }

  void place(YamlNode node) {
    if (open_.empty()) {
      document_ = std::move(node);
    } else if (expects_key()) {
      if (node.kind != Kind::scalar) throw Refusal{node.line, "a key that is not text", "key: value"};
      open_.back().key = std::move(node);
    } else if (open_.back().node.kind == Kind::map) {
      add_member(open_.back(), std::move(node));
    } else {
      open_.back().node.items.push_back(std::move(node));
    }
  }

  void add_member(Open& map, YamlNode member) {
    member.key = std::move(map.key->text);
    member.line = map.key->line;
    map.key.reset();
    const auto [first, is_new] = map.key_lines.emplace(member.key, member.line);
    if (!is_new) {
      diagnostics_.error({file_, member.line},
                         fmt::format("key {} repeated from line {}", in_quotes(member.key), first->second),
                         "each key once");
    } else if (member.key == "<<" && member.kind == Kind::map) {
      map.merged = std::move(member.items);
    } else {
      map.node.items.push_back(std::move(member));
    }
  }

  std::string_view text_;
  std::string_view file_;
  Diagnostics& diagnostics_;
  std::vector<Open> open_;
  std::map<YAML::anchor_t, YamlNode> anchors_;
  YamlNode document_;
  std::size_t values_ = 0;
  std::size_t text_bytes_ = 0;
  std::size_t long_quote_line_ = 0;
  bool started_ = false;
};

std::string syntax_advice(const TreeBuilder& builder) {
  if (builder.long_quote_line() > 0)
    return fmt::format("a closing quote on line {}", builder.long_quote_line());
  return "`key: value` lines indented with spaces, every bracket and quote closed, and quotes around text "
         "that "
         "holds ': '";
}

}  // namespace

std::optional<YamlNode> read_yaml(std::string_view bytes, std::string_view file, Diagnostics& diagnostics) {
  std::string converted;
  const std::optional<std::string_view> decoded = decode_text(bytes, file, diagnostics, converted);
  if (!decoded) return std::nullopt;
  const std::string text = with_plain_line_ends(*decoded);
  TreeBuilder builder(text, file, diagnostics);
  try {
    refuse_runaway_brackets(text);
    std::istringstream stream(text);
    YAML::Parser parser(stream);
    while (parser.HandleNextDocument(builder)) {
    }
    return builder.take_document();
  } catch (const Refusal& refusal) {
    diagnostics.error({file, refusal.line}, refusal.found, refusal.expected);
  } catch (const YAML::Exception& error) {
    diagnostics.error({file, line_of(error.mark)},
                      fmt::format("text that is not YAML ({})", printable(error.msg, 100)),
                      text.find(":\u00A0") != std::string::npos
                          ? "an ordinary space after each colon, where this file has a no-break space"
                          : syntax_advice(builder));
  }
  return std::nullopt;
}

}  // namespace loadline
