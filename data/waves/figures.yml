# The paper's figures and tables. docs/pages.md describes the fields.

- figure: Figure 1
  status: redrawn
  ours: waves-figure-1
  why: "Australia's daily deaths, from Johns Hopkins in place of Worldometer."

- figure: Figure 2
  status: redrawn
  ours: waves-figure-2
  why: "The fit to Australia's first wave, on the same counts."

- figure: Figure 3
  status: redrawn
  ours: waves-figure-3
  why: "The fit to Australia's second wave, on the same counts."

- figure: Figure 4
  status: redrawn
  ours: waves-figure-4
  why: "The fit to Italy's first wave, on the same counts."
