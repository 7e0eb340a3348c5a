# The paper's figures and tables. docs/pages.md describes the fields.

- figure: Figure 1
  status: redrawn
  ours: excess-figure-1
  why: "Ukraine's deaths against the baseline, from the World Mortality Dataset."

- figure: Figure 2
  status: stood in for
  ours: excess-figure-2
  why: "No monthly deaths of Ukraine's regions are public, so we draw Italy's."

- figure: Figure 3
  status: redrawn
  ours: excess-figure-3
  why: "Ukraine's regions, for 2020 alone, from the yearbooks."

- figure: Figure 4
  status: stood in for
  ours: excess-figure-4
  why: "The justice ministry's daily registrations are not public, so we draw months."

- figure: Table 1
  status: redrawn
  ours: excess-table-1
  why: "Each of our rows stands above the printed one."
