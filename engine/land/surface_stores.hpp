// What lies on the land until runoff takes it: loose soil (HSPF's SEDMNT and SOLIDS) and built-up pollutants
// (PQUAL and IQUAL).
#pragma once

#include "engine/land/station.hpp"

namespace loadline {

/// In g/m2. Each term is summed by itself.
struct StoreBudget {
  double added = 0;    ///< Built up, deposited, detached or scoured.
  double washed = 0;   ///< Into the stream.
  double removed = 0;  ///< Died off, blown or swept away, or bound to the soil again.
  double stored = 0;   ///< The gain on the surface.

  double error() const { return added != 0 ? (added - washed - removed - stored) / added : 0; }
};

/// coefficient x (depth in inches an hour)^exponent, in short tons an acre an hour, as HSPF has it.
struct ErosionLaw {
  double coefficient = 0;
  double exponent = 2;

  double g_m2(double depth_mm) const;
};

struct SedimentParameters {
  ErosionLaw detachment;          ///< KRER and JRER, of rain.
  ErosionLaw transport;           ///< KSER and JSER, or KEIM and JEIM, of water on the surface.
  ErosionLaw gullies;             ///< KGER and JGER, likewise.
  Monthly cover = all_year(0);    ///< COVER: the share that is sheltered from raindrops.
  double practice = 1;            ///< SMPF
  double dust_g_m2_day = 0;       ///< NVSI, or ACCSDP.
  double attachment_per_day = 0;  ///< AFFIX, or REMSDP: the share that is lost after a dry day.
  double sand = 0;                ///< Shares of what reaches the stream; the rest is clay.
  double silt = 0;

  bool any() const { return transport.coefficient > 0 || gullies.coefficient > 0; }
};

/// It refers to the parameters, which must outlive it.
class LooseSoil {
 public:
  LooseSoil(const SedimentParameters& parameters, bool impervious)
      : given_(parameters), impervious_(impervious) {}

  void begin_day(Date date, bool after_dry_day);
  /// The g/m2 that leave in an hour, at whose end `detained_mm` is still on the surface.
  double step(double rain_mm, double snow_cover, double runoff_mm, double detained_mm);
  /// Since the last call.
  StoreBudget take_budget();

 private:
  const SedimentParameters& given_;
  bool impervious_;
  double bare_ = 1;
  double loose_g_m2_ = 0;  // DETS, or SLDS.
  double counted_g_m2_ = 0;
  StoreBudget budget_;
};

struct BuildUp {
  Monthly g_m2_day{};           ///< ACQOP, with any dry deposition.
  Monthly loss_per_day{};       ///< ACQOP / SQOLIM: at most 1.
  double wash_off_mm_h = 12.7;  ///< WSQOP: the runoff that takes 90% in an hour.
};

/// It refers to the parameters, which must outlive it.
class BuiltUpStore {
 public:
  explicit BuiltUpStore(const BuildUp& parameters) : given_(parameters) {}

  void begin_day(Date date);
  /// The g/m2 that this much runoff takes: the store x (1 - exp(-2.3 runoff / WSQOP)).
  double wash(double runoff_mm);
  /// Since the last call.
  StoreBudget take_budget();

 private:
  const BuildUp& given_;
  double g_m2_ = 0;  // SQO
  double counted_g_m2_ = 0;
  StoreBudget budget_;
};

}  // namespace loadline
