# Loadline's default catalog of treatment rules and prices. docs/treatment.md explains each key and law.
# It is built into the program. To change it, copy this file and name the copy in a scenario, or write
#   catalog: {base: default, prices: {limestone_usd_ton: 32}}
#
# Sources:
#   [AMDTreat]  OSMRE's AMDTreat, 2019.
#   [2004]      Worked out from the tables of the Monday Creek design (2004).
#   [assumed]   Ours: no source gives it. Check it against your site.
# Tons are of 2,000 lb. Where a key ends in a unit, its value is a plain number.

economics:
  price_year: 2019
  price_index: 1            # multiplies every price: set it to costs now, over costs in the price year
  horizon: 75 yr            # [AMDTreat]
  inflation: 5%             # [AMDTreat]
  rate_of_return: 8%        # [AMDTreat]

prices:
  limestone_usd_ton: 25     # [AMDTreat]
  slag_usd_ton: 25          # [assumed] the price of limestone, as it was in 2004
  placing_usd_yd3: 7.5      # [AMDTreat] the middle of $5 to $10
  excavation_usd_yd3: 5.5   # [AMDTreat]
  compost_usd_yd3: 35       # [AMDTreat] placed
  restoration_usd_ft: 58.92 # [2004] $43.78, raised by an [assumed] 2% a year

metals:
  ferric_log_k: 4.891       # amorphous Fe(OH)3, as in the stream model
  ferrous_rate: 70 /d       # at pH 7: the stream model's abiotic law at an [assumed] 15 C and 10 mg/L of oxygen

subsidence_closure:
  fixed_usd: 0
  life: 30 yr               # [2004]
  upkeep: 3%                # [assumed] as for a channel
  replaced: 50%             # [assumed]

limestone_leach_bed: &bed
  depth: 4 ft               # [assumed]
  freeboard: 1 ft           # [2004]
  compost: 0 ft
  stone_lb_ft3: 94.295      # [AMDTreat] 165.43 solid, with 43% voids
  porosity: 43%             # [AMDTreat]
  purity: 90%               # [AMDTreat]
  efficiency: 85%           # [AMDTreat]
  retention: 16 h           # [AMDTreat]
  stone_for: 20 yr          # [AMDTreat]
  rate: 0.144 /h            # [assumed] the 16 h take the water 90% of the way to its limit
  armoured_rate: 100%       # [assumed] clean stone; armoured stone is reported at 20% to 80%
  alkalinity: 75 mg/L       # [assumed]
  most_acid_removed: none
  acid_rate: none
  solids_held: 50%          # [assumed]
  most_al: 25 mg/L          # [assumed]
  most_ferric: 25 mg/L      # [assumed]
  fixed_usd: 0              # pipes, access and mobilization are not priced unless you add them here
  life: 20 yr               # [AMDTreat]
  upkeep: 5%                # [AMDTreat]
  replaced: 50%             # [assumed]

anoxic_limestone_drain:
  <<: *bed
  freeboard: 2 ft           # [assumed] its cover of soil
  alkalinity: 200 mg/L      # [assumed] it is closed, and keeps its carbon dioxide
  solids_held: 0%           # [assumed]
  most_al: 1 mg/L           # Watzlaf and others (2000)
  most_ferric: 1 mg/L       # Watzlaf and others (2000)

vertical_flow_pond:
  <<: *bed
  depth: 3 ft               # [AMDTreat]
  compost: 1 ft             # [AMDTreat]
  freeboard: 3 ft           # [assumed] with its standing water
  acid_rate: 25 g/m2/d      # [AMDTreat]
  solids_held: 80%          # [assumed]
  most_al: 50 mg/L          # [assumed]
  most_ferric: 50 mg/L      # [assumed]

open_limestone_channel:
  <<: *bed
  width: 6 ft               # [2004] the commonest
  depth: 1.5 ft             # [2004] the commonest
  side_factor: 5.5          # [2004]
  least_slope: 1%           # [assumed]
  stone_lb_ft3: 89.6        # [2004]
  porosity: 100%            # the rate is fitted to the whole volume of the stone
  purity: 100%
  efficiency: 38%           # [2004] tons of acid that spend a ton of stone
  retention: 24 h           # [assumed] near the middle of the 2004 rows
  stone_for: 0 yr
  rate: 0.0108 /h           # [2004] our fit: the median of 24 rows
  armoured_rate: 100%       # the fit is to channels in mine water, so it is taken to allow for armour
  solids_held: 25%          # [assumed]
  most_al: none
  most_ferric: none
  upkeep: 3%                # [AMDTreat]

slag_leach_bed:
  depth: 4 ft               # [2004]
  freeboard: 1 ft           # [2004]
  slag_lb_ft3: 150.4        # [2004]
  tons_per_gpm: 104.7       # [2004] nine of its fifteen beds
  alkalinity: 500 mg/L      # [2004]; Ohio beds designed for 1,000 later gave 200 or less (Kruse and others)
  spent_after: 6.2 yr       # [2004]
  most_metals: 5 mg/L       # [assumed] it needs clean water
  fixed_usd: 0
  life: 20 yr               # [assumed] of the bed; its slag is made up as it is spent
  upkeep: 5%                # [AMDTreat] as for other beds
  replaced: 50%             # [assumed]

# For hydrated lime, [AMDTreat] has $150, 0.74, 96% and 80%; for caustic soda, a factor of 0.80.
lime_doser: &doser
  reagent_usd_ton: 140      # [AMDTreat] quicklime
  factor: 0.56              # [AMDTreat] CaO over CaCO3
  purity: 93%               # [AMDTreat]
  efficiency: 80%           # [AMDTreat]
  land: 100 m2              # [assumed]
  alkalinity: none
  fixed_usd: 117000         # a water-powered doser in 2012, not raised to 2019
  life: 20 yr               # [2004]
  upkeep: 3.5%              # [AMDTreat]
  replaced: 50%             # [assumed]

kiln_dust_doser:
  <<: *doser
  reagent_usd_ton: 34.32    # [2004] $25.50, raised by an [assumed] 2% a year
  factor: 1                 # [2004]
  purity: 100%              # [2004]
  efficiency: 80%           # [assumed] as for lime

limestone_sand:
  reagent_usd_ton: 25       # [assumed] the price of limestone
  factor: 3                 # the middle of the 2 to 4 in the Beech Creek pH TMDL (2004)
  purity: 100%              # the factor allows for it
  efficiency: 100%          # likewise
  land: 0 m2
  alkalinity: 75 mg/L       # [assumed] as for an open bed
  fixed_usd: 0
  life: 20 yr               # [assumed] of any fixed works; sand is bought each year
  upkeep: 0%
  replaced: 50%             # [assumed]

low_head_dam:
  width: 10 ft              # [2004]
  height: 5 ft              # [2004]
  most_height: 8 ft         # [assumed]
  length_ratio: 1.24        # [2004] at 5 ft; the shape is [assumed] to hold at other heights
  stone_ratio: 0.7134       # [2004] likewise
  excavation_ratio: 0.7603  # [2004] likewise
  stone_lb_ft3: 89.6        # [2004] as in its beds
  pool_slope: 1%            # [assumed]
  aeration_per_m: 0.4       # [assumed]
  saturation: 10 mg/L       # [assumed] oxygen at 15 C
  fixed_usd: 0
  life: 15 yr               # [2004]
  upkeep: 3%                # [assumed] as for a channel
  replaced: 50%             # [assumed]

settling_pond:
  depth: 4 ft               # [assumed]
  freeboard: 1 ft           # [assumed]
  retention: 16 h           # [AMDTreat]
  settling: 4.21 m/d        # [assumed] the 16 h settle 90% of the solids
  fixed_usd: 0
  life: 20 yr               # [assumed]
  upkeep: 5%                # [assumed] as for a wetland, with the removal of sludge
  replaced: 50%             # [assumed]

aerobic_wetland:
  depth: 1.5 ft             # [assumed]
  freeboard: 1 ft           # [assumed]
  settling: 4.21 m/d        # [assumed] as in a pond
  fe_rate: 10 g/m2/d        # [AMDTreat] for compliance; 20 for abandoned mines
  mn_rate: 0.5 g/m2/d       # [AMDTreat] for compliance; 1 for abandoned mines
  full_rate_alkalinity: 5 mg/L  # [assumed]
  fixed_usd: 0
  life: 20 yr               # [assumed]
  upkeep: 5%                # [AMDTreat]
  replaced: 50%             # [assumed]
