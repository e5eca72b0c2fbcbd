// The keys and columns of the file that `ph-tmdl` reads. docs/ph-tmdl.md holds their tables.
#pragma once

#include "service/input/record.hpp"
#include "service/input/tabular/settings.hpp"

namespace loadline::ph_keys {

inline const Field kFormat{
    .name = "format", .choices = {"1"}, .fallback = "1", .meaning = "The version of this file format."};
inline const Field kExtends{.name = std::string(kExtendsKey),
                            .form = "a path",
                            .meaning = "Gives the top-level keys that this file leaves out."};
inline const Field kName{
    .name = "name", .form = "text", .fallback = "Unnamed watershed", .meaning = "The title of the results."};
inline const Field kDescription{.name = "description", .form = "text", .meaning = "What the file is for."};
inline const Field kAssumptions{.name = "assumptions",
                                .form = "a list of lines of text, in quotes if they hold ': '",
                                .meaning = "What was assumed and not measured. It stays with the results."};
inline const Field kMinPh{.name = "min_ph",
                          .measures = {between(2, 9).usually(5, 7)},
                          .fallback = "6",
                          .meaning = "The criterion."};
inline const Field kCriticalFlow{.name = "critical_flow",
                                 .measures = {between(1e-6, 1e5, "m3/s"), between(1e-6, 10, "m3/s/km2")},
                                 .meaning = "Of the whole watershed. Give this or `gauges`."};
inline const Field kGauges{.name = "gauges",
                           .form = kRowsForm,
                           .meaning = "The region's gauges, to which the critical flow is fitted."};
inline const Field kActivity{
    .name = "activity",
    .form = "a map",
    .meaning = "One of `coefficient`, `conductance` and `tds`. Without it the coefficient is 0.83."};
inline const Field kSubbasins{.name = "subbasins",
                              .form = kRowsForm,
                              .required = true,
                              .meaning = "The land above each sampling site."};
inline const Field kSamples{.name = "samples",
                            .form = kRowsForm,
                            .required = true,
                            .meaning = "Flow and pH at the outlet of each sub-basin."};
inline const Field kPermits{
    .name = "permits", .form = kRowsForm, .meaning = "Permitted discharges, which get WLAs."};
inline const Field kLimestone{
    .name = "limestone", .form = "a map", .meaning = "How much limestone a reduction takes."};
inline const Schema kTop{
    "a pH TMDL",
    {&kFormat, &kExtends, &kName, &kDescription, &kAssumptions, &kMinPh, &kCriticalFlow, &kGauges, &kActivity,
     &kSubbasins, &kSamples, &kPermits, &kLimestone, &kDecimalMark, &kTableEncoding, &kIgnoreColumns}};

inline const Field kId{.name = "id", .form = "text", .required = true, .meaning = "Its name, used once."};
inline const Field kGaugeArea{.name = "area",
                              .measures = {between(1e-4, 1e7, "km2")},
                              .required = true,
                              .meaning = "Its drainage area."};
inline const Field kGaugeFlow{.name = "flow",
                              .measures = {between(1e-6, 1e5, "m3/s")},
                              .required = true,
                              .meaning = "The lowest annual mean of the last ten years."};
inline const Schema kGauge{"a gauge", {&kId, &kGaugeArea, &kGaugeFlow, &notes_field()}};

inline const Field kCoefficient{.name = "coefficient",
                                .measures = {between(0.1, 1).usually(0.7, 1)},
                                .meaning = "The activity coefficient of the hydrogen ion."};
inline const Field kConductance{.name = "conductance",
                                .form = "a conductance from 1 to 100000 uS/cm; also in umho/cm or mS/cm",
                                .meaning = "The highest specific conductance measured."};
inline const Field kTds{.name = "tds",
                        .measures = {between(1, 60000, "mg/L")},
                        .meaning = "The highest total dissolved solids measured."};
inline const Schema kActivityMap{"activity", {&kCoefficient, &kConductance, &kTds}};

inline const Field kDownstream{
    .name = "downstream", .form = "a sub-basin's id", .meaning = "Where it drains; blank at an outlet."};
inline const Field kArea{.name = "area",
                         .measures = {between(1e-4, 1e6, "km2")},
                         .required = true,
                         .meaning = "Its own land, without the sub-basins above it."};
inline const Schema kSubbasin{"a sub-basin", {&kId, &kDownstream, &kArea, &notes_field()}};

inline const Field kInSubbasin{
    .name = "subbasin", .form = "a sub-basin's id", .required = true, .meaning = "Where it belongs."};
inline const Field kDate{.name = "date", .form = "text", .meaning = "A label for the results."};
inline const Field kSampleFlow{.name = "flow",
                               .measures = {between(0, 1e5, "m3/s")},
                               .required = true,
                               .meaning = "0 for a dry stream; that sample is left out."};
inline const Field kPh{.name = "ph",
                       .measures = {between(0, 14).usually(2, 10)},
                       .meaning = "Required unless the stream was dry."};
inline const Field kAcidity{.name = "acidity",
                            .measures = {between(-1e4, 1e6, "mg/L")},
                            .meaning = "Total acidity as CaCO3, to which a limestone curve is fitted."};
inline const Schema kSample{"a sample",
                            {&kInSubbasin, &kDate, &kSampleFlow, &kPh, &kAcidity, &notes_field()}};

inline const Field kPermitFlow{.name = "flow",
                               .measures = {above(0, 1e5, "m3/s")},
                               .required = true,
                               .meaning = "Its discharge, which is part of the critical flow."};
inline const Field kPermitPh{
    .name = "min_ph", .measures = {between(2, 12)}, .meaning = "Its limit; the criterion by default."};
inline const Schema kPermit{"a permit", {&kId, &kInSubbasin, &kPermitFlow, &kPermitPh, &notes_field()}};

inline const Field kCurveA{
    .name = "a", .measures = {above(0, 1e9)}, .meaning = "CaCO3 = a x H^b, both loads in g/d."};
inline const Field kCurveB{
    .name = "b", .measures = {above(0, 3)}, .meaning = "CaCO3 = a x H^b, both loads in g/d."};
inline const Field kLeastFactor{.name = "least_factor",
                                .measures = {between(1, 100)},
                                .fallback = "2",
                                .meaning = "The least limestone to apply, over that needed."};
inline const Field kMostFactor{
    .name = "most_factor", .measures = {between(1, 100)}, .fallback = "4", .meaning = "The most."};
inline const Schema kLimestoneMap{"limestone", {&kCurveA, &kCurveB, &kLeastFactor, &kMostFactor}};

}  // namespace loadline::ph_keys
