extends: scenario.yaml
name: Monday Creek, Ohio (the 2004 design, on a reconstruction)
description: The structures of the paper's Tables 6 to 12, simulated and priced by the same laws as any other design.
structures: published-structures.csv
