#include "service/import_quality/analyte.hpp"

#include <algorithm>
#include <array>
#include <vector>

#include "service/input/text.hpp"

namespace loadline::quality {
namespace {

struct AnalyteFacts {
  std::string_view name;
  std::string_view words;  // Any one of them names it.
  std::string_view unit;
  double least;
  double most;
};

// In the order of Analyte.
constexpr auto kAnalytes = std::to_array<AnalyteFacts>({
    {"flow", "flow discharge streamflow", "m3/s", 0, 1e6},
    {"ph", "ph", "s.u.", -4, 14},
    {"lab_ph", "", "s.u.", -4, 14},
    {"net_acidity", "", "mg/L", -1e6, 1e6},
    {"acidity", "acidity acid", "mg/L", -1e6, 1e6},
    {"hot_acidity", "", "mg/L", -1e6, 1e6},
    {"alkalinity", "alkalinity alk", "mg/L", 0, 1e6},
    {"fe", "fe iron tfe", "mg/L", 0, 1e6},
    {"fe2", "fe2 feii ferrous", "mg/L", 0, 1e6},
    {"al", "al aluminum aluminium", "mg/L", 0, 1e6},
    {"mn", "mn manganese", "mg/L", 0, 1e6},
    {"sulfate", "sulfate sulphate so4 so42", "mg/L", 0, 1e6},
    {"oxygen", "oxygen do", "mg/L", 0, 100},
    {"temperature", "temperature temp", "C", -5, 100},
    {"conductance", "conductance conductivity cond spcond sc ec", "uS/cm", 0, 1e7},
    {"tss", "tss suspended", "mg/L", 0, 1e6},
    {"chloride", "chloride", "mg/L", 0, 1e6},
    {"selenium", "selenium", "mg/L", 0, 1e6},
    {"fecal_coliform", "fecal faecal", "counts/100 mL", 0, 1e12},
    {"nox", "nox no2no3", "mg/L", 0, 1e6},
    {"total_nitrogen", "tn nitrogen", "mg/L", 0, 1e6},
    {"total_phosphorus", "tp phosphorus", "mg/L", 0, 1e6},
    {"ammonia", "ammonia nh3", "mg/L", 0, 1e6},
});

constexpr std::string_view kTotalWords = "total tot recoverable rec unfiltered tfe";
constexpr std::string_view kDissolvedWords = "dissolved diss dis filtered";
constexpr std::string_view kIdleWords =
    "as caco3 field lab laboratory water stream instantaneous rate specific sp spec ion net hot peroxide "
    "deg degrees in solids coliform coliforms n p";

const AnalyteFacts& facts_of(Analyte analyte) {
  return kAnalytes[static_cast<std::size_t>(analyte)];
}

bool among(std::string_view word, std::string_view list) {
  for (std::size_t at = list.find(word); at != std::string_view::npos; at = list.find(word, at + 1)) {
    const std::size_t end = at + word.size();
    if ((at == 0 || list[at - 1] == ' ') && (end == list.size() || list[end] == ' ')) return true;
  }
  return false;
}

// In lower case, and with ordinary spaces for those of text that was copied from a web page.
std::string plain_label(std::string_view text) {
  constexpr std::string_view kNoBreakSpace = "\u00A0";
  std::string plain = lower_case(text);
  for (std::size_t at = plain.find(kNoBreakSpace); at != std::string::npos;
       at = plain.find(kNoBreakSpace, at))
    plain.replace(at, kNoBreakSpace.size(), " ");
  return plain;
}

std::vector<std::string_view> words_of(std::string_view text) {
  return split_at(text, " _,.-/()[]+@\r\n");
}

std::optional<Analyte> analyte_called(std::string_view word) {
  for (std::size_t index = 0; index < kAnalytes.size(); ++index) {
    if (among(word, kAnalytes[index].words)) return static_cast<Analyte>(index);
  }
  return std::nullopt;
}

// The one analyte that the words name. "Iron, ferrous" names one; "Iron and manganese" does not.
std::optional<Analyte> analyte_in(const std::vector<std::string_view>& words) {
  const auto says = [&](std::string_view list) {
    return std::ranges::any_of(words, [&](std::string_view word) { return among(word, list); });
  };
  const bool ferrous = says(facts_of(Analyte::fe2).words);
  std::optional<Analyte> found;
  for (const std::string_view word : words) {
    std::optional<Analyte> named = analyte_called(word);
    if (named == Analyte::fe && ferrous) named = Analyte::fe2;
    if (named && found && named != found) return std::nullopt;
    if (named) found = named;
  }
  if (found == Analyte::ph && says("lab laboratory")) return Analyte::lab_ph;
  if (found == Analyte::acidity && says("net")) return Analyte::net_acidity;
  if (found == Analyte::acidity && says("hot peroxide")) return Analyte::hot_acidity;
  return says("net") ? std::nullopt : found;
}

void append_word(std::string& rest, std::string_view word) {
  if (!rest.empty()) rest += '/';
  rest += word == "sec" ? "s" : word;
}

std::optional<Unit> conductance_unit(std::string_view name) {
  if (among(name, "us/cm µs/cm μs/cm umho/cm umhos/cm")) return Unit{};
  if (among(name, "ms/cm mmho/cm")) return Unit{Dimension::number, 1000};
  if (name == "ms/m") return Unit{Dimension::number, 10};
  return std::nullopt;
}

}  // namespace

std::string_view analyte_name(Analyte analyte) {
  return facts_of(analyte).name;
}

std::string_view fraction_name(Fraction fraction) {
  constexpr auto kNames = std::to_array<std::string_view>({"", "total", "dissolved", "calculated"});
  return kNames[static_cast<std::size_t>(fraction)];
}

std::string_view printed_unit(Analyte analyte) {
  return facts_of(analyte).unit;
}

bool is_metal(Analyte analyte) {
  return analyte >= Analyte::fe && analyte <= Analyte::mn;
}

bool is_ph(Analyte analyte) {
  return analyte == Analyte::ph || analyte == Analyte::lab_ph;
}

bool is_possible(Analyte analyte, double value) {
  return value >= facts_of(analyte).least && value <= facts_of(analyte).most;
}

std::optional<Label> read_label(std::string_view text) {
  std::string lower = plain_label(text);
  if (lower.starts_with("flow, in conduit")) lower = "flow";
  if (lower.starts_with("q_") || lower.starts_with("q ")) lower.replace(0, 1, "flow");
  const std::vector<std::string_view> words = words_of(lower);
  const std::optional<Analyte> analyte = analyte_in(words);
  if (!analyte) return std::nullopt;

  Label label;
  label.analyte = *analyte;
  for (const std::string_view word : words) {
    const bool before_unit = label.rest.empty();  // The d of "gal/d" is not "dissolved".
    if (among(word, kTotalWords) || (before_unit && word == "t")) {
      label.fraction = Fraction::total;
    } else if (among(word, kDissolvedWords) || (before_unit && word == "d")) {
      label.fraction = Fraction::dissolved;
    } else if (among(word, "q qual qualifier flag remark rmk")) {
      label.qualifier = true;
    } else if (!analyte_called(word) && !among(word, kIdleWords)) {
      append_word(label.rest, word);
    }
  }
  if (!is_metal(label.analyte)) label.fraction = Fraction::none;
  return label;
}

std::optional<Fraction> read_fraction(std::string_view text) {
  const std::string lower = plain_label(text);
  const std::vector<std::string_view> words = words_of(lower);
  if (words.empty()) return Fraction::none;
  if (among(words[0], kTotalWords) || lower == "t") return Fraction::total;
  if (among(words[0], kDissolvedWords) || lower == "d") return Fraction::dissolved;
  return std::nullopt;
}

std::optional<Unit> unit_for(Analyte analyte, std::string_view text) {
  const std::string lower = plain_label(text);
  std::string name;
  for (const std::string_view word : words_of(lower)) {
    if (!among(word, kIdleWords) && !analyte_called(word) && word != "25c") append_word(name, word);
  }
  if (is_ph(analyte)) {
    const bool plain = name.empty() || among(name, "none su s/u units std/units standard/units");
    return plain ? std::optional(Unit{}) : std::nullopt;
  }
  if (name.empty()) return std::nullopt;
  if (analyte == Analyte::conductance) return conductance_unit(name);
  if (analyte == Analyte::fecal_coliform)
    return name.ends_with("/100ml") || name.ends_with("/100/ml") ? std::optional(Unit{}) : std::nullopt;
  if (analyte >= Analyte::net_acidity && analyte <= Analyte::alkalinity) {
    // An equivalent is 50 g as CaCO3.
    if (name == "meq/l") return Unit{Dimension::concentration, 50};
    if (name == "ueq/l") return Unit{Dimension::concentration, 50, 1000};
  }
  const std::optional<Unit> unit = find_unit(name);
  const Dimension wanted = analyte == Analyte::flow          ? Dimension::flow
                           : analyte == Analyte::temperature ? Dimension::temperature
                                                             : Dimension::concentration;
  return unit && unit->dimension == wanted ? unit : std::nullopt;
}

}  // namespace loadline::quality
