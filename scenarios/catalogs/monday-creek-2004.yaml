# The rules and prices of the Monday Creek design (2004). docs/treatment.md explains each key and law.
# It is built into the program: a scenario names it with `catalog: monday-creek-2004`.
#
# Sources:
#   [Table N]  Printed in that table of the paper.
#   [rows]     Worked out by us from its tables; the paper states no rules.
#   [assumed]  Ours: no source gives it.
# What is not listed is as in default.yaml, which takes its channel, slag bed and dam from this paper too.
# The paper has no upkeep and no discounting.
base: default

economics:
  price_year: 2004
  price_index: 1
  horizon: 20 yr            # [assumed] the life of its doser; what is spent sooner is made up
  inflation: 0%
  rate_of_return: 0%

prices:
  limestone_usd_ton: 25     # [Table 4] installed
  slag_usd_ton: 25          # [Table 4] installed
  placing_usd_yd3: 0
  excavation_usd_yd3: 3     # [Table 4]
  compost_usd_yd3: 26       # [assumed] the 2019 price less 2% a year
  restoration_usd_ft: 43.78 # [Table 4]

subsidence_closure:
  life: 30 yr               # [Table 12]
  upkeep: 0%

limestone_leach_bed:
  depth: 3 ft               # [Table 8] the commonest
  freeboard: 1 ft           # [rows]
  stone_lb_ft3: 89.6        # [rows] two beds have 84.5
  porosity: 100%            # its times are those of the empty bed
  purity: 100%
  efficiency: 93%           # [rows] tons of acid that spend a ton of stone
  retention: 6 h            # [rows] the median; they run from 3 to 12 h
  stone_for: 0 yr           # [rows]
  rate: 0.1156 /h           # [assumed] ln 2 in 6 h, so that the median bed removes half of any acidity
  most_acid_removed: 50%    # [rows]
  most_al: none             # the paper puts beds on all of its seeps
  most_ferric: none
  life: 100 yr              # [assumed] the paper lets a bed last until its stone is spent
  upkeep: 0%

open_limestone_channel:
  rate: 0.0108 /h           # [rows] our fit: the median of 24
  efficiency: 38%           # [rows]
  least_slope: 0%           # the paper gives no slopes
  life: 100 yr              # [assumed] as for a bed
  upkeep: 0%

slag_leach_bed:
  tons_per_gpm: 104.7       # [rows] nine beds; six have 7 to 35
  alkalinity: 500 mg/L      # [rows] Jobs Hollow assumes 2,000
  spent_after: 6.2 yr       # [rows]
  upkeep: 0%

kiln_dust_doser:
  reagent_usd_ton: 25.5     # [Table 4]
  factor: 1                 # [rows] a ton for each ton of acid
  purity: 100%
  efficiency: 100%
  fixed_usd: 60000          # [Table 4]
  life: 20 yr               # [Table 6]
  upkeep: 0%

low_head_dam:
  life: 15 yr               # [Table 7]
  upkeep: 0%

aerobic_wetland:
  depth: 3 ft               # [Table 11] the commonest
  freeboard: 0 ft           # [rows] six of the eight
  fe_rate: 20 g/m2/d        # [assumed] AMDTreat's rate for abandoned mines
  mn_rate: 1 g/m2/d         # [assumed] likewise
  upkeep: 0%

# The paper has none of the next five. They keep the default rules, at its prices.
lime_doser:
  reagent_usd_ton: 104      # [assumed] the 2019 price less 2% a year
  fixed_usd: 60000          # [assumed] as for kiln dust
  upkeep: 0%
limestone_sand: {upkeep: 0%}
anoxic_limestone_drain: {upkeep: 0%}
vertical_flow_pond: {upkeep: 0%}
settling_pond: {upkeep: 0%}
