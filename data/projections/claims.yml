# ECDC (2020). docs/pages.md describes the fields.

- id: contacts-median
  role: main
  table: &contacts-at "Contacts at their lowest, as a share of usual: median, lowest and highest country"
  claim: 'Contacts at their lowest, as a share of usual: median country'
  where: Figure 2
  printed: 0.28
  decimals: 2
  tolerance: 0.03
  reason: about a tenth, as the report prints neither its likelihood nor its priors' widths, so
    ours differ.
  explanation: With Table 4's generation time, R₀ nears its upper bound, and contacts must fall much
    further.

- id: contacts-least
  role: main
  table: *contacts-at
  claim: The same in the lowest country
  where: Figure 2
  printed: 0.09
  decimals: 2
  tolerance: 0.03
  reason: as for the median.
  explanation: At the posterior median.

- id: contacts-most
  role: main
  table: *contacts-at
  claim: The same in the highest country
  where: Figure 2
  printed: 0.47
  decimals: 2
  tolerance: 0.03
  reason: as for the median.
  explanation: At the posterior median.

- id: most-fall
  role: main
  claim: Countries, of 31, where cases fall over the 30 days
  where: results
  printed: 16
  bound: at least
  tolerance: 0
  reason: we read "most" as over half.
  explanation: By the median curve.

- id: rising
  role: main
  claim: Of Bulgaria and Poland, those where cases rise or level off
  where: results
  printed: 2
  tolerance: 0
  reason: it is a count.
  explanation: We read that as a fall of under a tenth in 30 days.

- id: slow-fall
  role: main
  claim: Of Hungary, Romania, Sweden and the UK, those where cases fall slowly
  where: results
  printed: 4
  tolerance: 0
  reason: it is a count.
  explanation: We read that as a fall of under half in 30 days.

- id: coverage
  role: main
  claim: ECDC's 95% intervals for ICU beds that held what happened, %
  where: Table 1
  printed: 95
  tolerance: 9
  reason: two standard errors, for 22 countries.
  explanation: They reflect doubt about the parameters, but not about the model. Some countries
    had also begun to lift their measures.

- id: icu-aut
  role: main
  table: &most-icu "Most ICU beds needed in each country"
  claim: Most ICU beds needed, Austria
  where: Table 1
  printed: 50
  tolerance: 15.0
  reason: half the printed interval, and its rounding.
  explanation: The median of our joint fit.

- id: icu-bel
  role: main
  table: *most-icu
  claim: Most ICU beds needed, Belgium
  where: Table 1
  printed: 370
  tolerance: 50.0
  reason: half the printed interval, and its rounding.
  explanation: The median of our joint fit.

- id: icu-bgr
  role: main
  table: *most-icu
  claim: Most ICU beds needed, Bulgaria
  where: Table 1
  printed: 90
  tolerance: 105.0
  reason: half the printed interval, and its rounding.
  explanation: The median of our joint fit.

- id: icu-hrv
  role: main
  table: *most-icu
  claim: Most ICU beds needed, Croatia
  where: Table 1
  printed: 20
  tolerance: 20.0
  reason: half the printed interval, and its rounding.
  explanation: The median of our joint fit.

- id: icu-cyp
  role: main
  table: *most-icu
  claim: Most ICU beds needed, Cyprus
  where: Table 1
  printed: 0
  tolerance: 5.0
  reason: half the printed interval, and its rounding.
  explanation: The median of our joint fit.

- id: icu-cze
  role: main
  table: *most-icu
  claim: Most ICU beds needed, Czechia
  where: Table 1
  printed: 40
  tolerance: 10.0
  reason: half the printed interval, and its rounding.
  explanation: The median of our joint fit.

- id: icu-dnk
  role: main
  table: *most-icu
  claim: Most ICU beds needed, Denmark
  where: Table 1
  printed: 40
  tolerance: 40.0
  reason: half the printed interval, and its rounding.
  explanation: The median of our joint fit.

- id: icu-est
  role: main
  table: *most-icu
  claim: Most ICU beds needed, Estonia
  where: Table 1
  printed: 10
  tolerance: 15.0
  reason: half the printed interval, and its rounding.
  explanation: The median of our joint fit.

- id: icu-fin
  role: main
  table: *most-icu
  claim: Most ICU beds needed, Finland
  where: Table 1
  printed: 50
  tolerance: 30.0
  reason: half the printed interval, and its rounding.
  explanation: The median of our joint fit.

- id: icu-fra
  role: main
  table: *most-icu
  claim: Most ICU beds needed, France
  where: Table 1
  printed: 2280
  tolerance: 230.0
  reason: half the printed interval, and its rounding.
  explanation: The median of our joint fit.

- id: icu-deu
  role: main
  table: *most-icu
  claim: Most ICU beds needed, Germany
  where: Table 1
  printed: 520
  tolerance: 370.0
  reason: half the printed interval, and its rounding.
  explanation: The median of our joint fit.

- id: icu-grc
  role: main
  table: *most-icu
  claim: Most ICU beds needed, Greece
  where: Table 1
  printed: 20
  tolerance: 5.0
  reason: half the printed interval, and its rounding.
  explanation: The median of our joint fit.

- id: icu-hun
  role: main
  table: *most-icu
  claim: Most ICU beds needed, Hungary
  where: Table 1
  printed: 50
  tolerance: 15.0
  reason: half the printed interval, and its rounding.
  explanation: The median of our joint fit.

- id: icu-isl
  role: main
  table: *most-icu
  claim: Most ICU beds needed, Iceland
  where: Table 1
  printed: 0
  tolerance: 5.0
  reason: half the printed interval, and its rounding.
  explanation: The median of our joint fit.

- id: icu-irl
  role: main
  table: *most-icu
  claim: Most ICU beds needed, Ireland
  where: Table 1
  printed: 310
  tolerance: 105.0
  reason: half the printed interval, and its rounding.
  explanation: The median of our joint fit.

- id: icu-ita
  role: main
  table: *most-icu
  claim: Most ICU beds needed, Italy
  where: Table 1
  printed: 1260
  tolerance: 200.0
  reason: half the printed interval, and its rounding.
  explanation: The median of our joint fit.

- id: icu-lva
  role: main
  table: *most-icu
  claim: Most ICU beds needed, Latvia
  where: Table 1
  printed: 0
  tolerance: 10.0
  reason: half the printed interval, and its rounding.
  explanation: The median of our joint fit.

- id: icu-ltu
  role: main
  table: *most-icu
  claim: Most ICU beds needed, Lithuania
  where: Table 1
  printed: 10
  tolerance: 15.0
  reason: half the printed interval, and its rounding.
  explanation: The median of our joint fit.

- id: icu-lux
  role: main
  table: *most-icu
  claim: Most ICU beds needed, Luxembourg
  where: Table 1
  printed: 10
  tolerance: 5.0
  reason: half the printed interval, and its rounding.
  explanation: The median of our joint fit.

- id: icu-nld
  role: main
  table: *most-icu
  claim: Most ICU beds needed, Netherlands
  where: Table 1
  printed: 100
  tolerance: 25.0
  reason: half the printed interval, and its rounding.
  explanation: The median of our joint fit.

- id: icu-nor
  role: main
  table: *most-icu
  claim: Most ICU beds needed, Norway
  where: Table 1
  printed: 10
  tolerance: 10.0
  reason: half the printed interval, and its rounding.
  explanation: The median of our joint fit.

- id: icu-pol
  role: main
  table: *most-icu
  claim: Most ICU beds needed, Poland
  where: Table 1
  printed: 220
  tolerance: 45.0
  reason: half the printed interval, and its rounding.
  explanation: The median of our joint fit.

- id: icu-prt
  role: main
  table: *most-icu
  claim: Most ICU beds needed, Portugal
  where: Table 1
  printed: 120
  tolerance: 65.0
  reason: half the printed interval, and its rounding.
  explanation: The median of our joint fit.

- id: icu-rou
  role: main
  table: *most-icu
  claim: Most ICU beds needed, Romania
  where: Table 1
  printed: 240
  tolerance: 70.0
  reason: half the printed interval, and its rounding.
  explanation: The median of our joint fit.

- id: icu-svk
  role: main
  table: *most-icu
  claim: Most ICU beds needed, Slovakia
  where: Table 1
  printed: 10
  tolerance: 10.0
  reason: half the printed interval, and its rounding.
  explanation: The median of our joint fit.

- id: icu-svn
  role: main
  table: *most-icu
  claim: Most ICU beds needed, Slovenia
  where: Table 1
  printed: 10
  tolerance: 10.0
  reason: half the printed interval, and its rounding.
  explanation: The median of our joint fit.

- id: icu-esp
  role: main
  table: *most-icu
  claim: Most ICU beds needed, Spain
  where: Table 1
  printed: 1760
  tolerance: 210.0
  reason: half the printed interval, and its rounding.
  explanation: The median of our joint fit.

- id: icu-swe
  role: main
  table: *most-icu
  claim: Most ICU beds needed, Sweden
  where: Table 1
  printed: 480
  tolerance: 180.0
  reason: half the printed interval, and its rounding.
  explanation: The median of our joint fit.

- id: icu-gbr
  role: main
  table: *most-icu
  claim: Most ICU beds needed, United Kingdom
  where: Table 1
  printed: 6540
  tolerance: 1090.0
  reason: half the printed interval, and its rounding.
  explanation: The median of our joint fit.
