// What the sections on criteria and policies share with those on endpoints and categories.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "service/input/sections/section.hpp"

namespace loadline {

/// The reaches with these ids or tags, in the scenario's order; all of them if `names` is not given.
std::vector<std::size_t> read_judged_reaches(const Value& names, const Draft& draft);
/// Warns at `limit` if that bound of a pH endpoint lies beyond some reach's paired points.
void warn_of_ph_beyond_curve(const Value& limit, Bound bound, const Endpoint& endpoint,
                             const Scenario& scenario);
/// A concentration, `criterion` or `background`.
Floor read_floor(const Value& value);
/// Those of the field's choices that a list holds.
std::vector<std::string_view> read_choices(const Value& list);
/// Tells the user of something that follows from `cause`, and keeps it with the results as an assumption.
void note_assumption(const Value& cause, const std::string& text, Draft& draft);

}  // namespace loadline
