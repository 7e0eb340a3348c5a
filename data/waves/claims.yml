# Medvedev and Yusypiv. docs/pages.md describes the fields.

- id: aus1-toll
  role: main
  table: &final-size "Final size, shape and peak of the three waves"
  claim: 'Australia''s first wave: final toll A'
  where: beside Figure 2
  printed: 103.22
  decimals: 1
  tolerance: 1.03
  reason: 1%, as the paper used another count, which dates some deaths differently.
  explanation: Least squares on the running total, with the printed lag.

- id: aus1-shape
  role: main
  table: *final-size
  claim: 'Australia''s first wave: shape σ²'
  where: beside Figure 2
  printed: 0.069
  decimals: 3
  tolerance: 0.002
  reason: the paper used another count, which dates some deaths differently.
  explanation: Holds at the printed lag. Other lags give other shapes.

- id: aus1-peak
  role: main
  table: *final-size
  claim: 'Australia''s first wave: day of the peak t₀'
  where: beside Figure 2
  printed: 37.5
  decimals: 1
  tolerance: 1.5
  reason: the two counts can be a day apart.
  explanation: From the same fit.

- id: aus1-lag
  role: supporting
  claim: 'Australia''s first wave: lag d, days'
  where: beside Figure 2
  printed: 17.8
  decimals: 1
  tolerance: 1.5
  reason: as for the peak.
  explanation: The printed lag is not the best fit, and the data hardly tell lags apart.

- id: aus1-height
  role: input
  claim: 'Australia''s first wave: share of the toll at the peak'
  where: beside Figure 2
  printed: 0.397
  decimals: 3
  tolerance: 0.001
  reason: the rounding of the share and of the shape.
  explanation: Follows from the printed shape.

- id: aus1-curve-at-end
  role: supporting
  claim: 'Australia''s first wave: the curve on the last day'
  where: beside Figure 2
  printed: 101.22
  decimals: 1
  tolerance: 1.01
  reason: 1%, as for the toll.
  explanation: From the same fit.

- id: aus1-deaths
  role: input
  claim: 'Australia''s first wave: deaths'
  where: beside Figure 2
  printed: 102
  tolerance: 1.02
  reason: 1%, as for the toll.
  explanation: Counted between the printed dates.

- id: aus1-error
  role: supporting
  claim: 'Australia''s first wave: gap on the last day, %'
  where: beside Figure 2
  printed: 0.76
  decimals: 2
  tolerance: 1
  reason: the curve itself may move by 1% on another count.
  explanation: A weak check, as the gap is smaller than the difference that the count can make.

- id: aus2-toll
  role: main
  table: *final-size
  claim: 'Australia''s second wave: final toll A'
  where: beside Figure 3
  printed: 809.81
  decimals: 1
  tolerance: 8.1
  reason: 1%, as the paper used another count, which dates some deaths differently.
  explanation: Least squares on the running total, with the printed lag.

- id: aus2-shape
  role: main
  table: *final-size
  claim: 'Australia''s second wave: shape σ²'
  where: beside Figure 3
  printed: 0.018
  decimals: 3
  tolerance: 0.002
  reason: the paper used another count, which dates some deaths differently.
  explanation: Holds at the printed lag. Other lags give other shapes.

- id: aus2-peak
  role: main
  table: *final-size
  claim: 'Australia''s second wave: day of the peak t₀'
  where: beside Figure 3
  printed: 57.58
  decimals: 1
  tolerance: 1.5
  reason: the two counts can be a day apart.
  explanation: From the same fit.

- id: aus2-lag
  role: supporting
  claim: 'Australia''s second wave: lag d, days'
  where: beside Figure 3
  printed: 81.14
  decimals: 1
  tolerance: 1.5
  reason: as for the peak.
  explanation: The printed lag is not the best fit, and the data hardly tell lags apart.

- id: aus2-height
  role: input
  claim: 'Australia''s second wave: share of the toll at the peak'
  where: beside Figure 3
  printed: 0.447
  decimals: 3
  tolerance: 0.001
  reason: the rounding of the share and of the shape.
  explanation: Follows from the printed shape.

- id: aus2-curve-at-end
  role: supporting
  claim: 'Australia''s second wave: the curve on the last day'
  where: beside Figure 3
  printed: 808.27
  decimals: 1
  tolerance: 8.08
  reason: 1%, as for the toll.
  explanation: From the same fit.

- id: aus2-deaths
  role: input
  claim: 'Australia''s second wave: deaths'
  where: beside Figure 3
  printed: 805
  tolerance: 8.05
  reason: 1%, as for the toll.
  explanation: Counted between the printed dates.

- id: aus2-error
  role: supporting
  claim: 'Australia''s second wave: gap on the last day, %'
  where: beside Figure 3
  printed: 0.41
  decimals: 2
  tolerance: 1
  reason: the curve itself may move by 1% on another count.
  explanation: A weak check, as the gap is smaller than the difference that the count can make.

- id: ita-toll
  role: main
  table: *final-size
  claim: 'Italy''s first wave: final toll A'
  where: beside Figure 4
  printed: 35402.81
  decimals: 1
  tolerance: 354.0
  reason: 1%, as the paper used another count, which dates some deaths differently.
  explanation: Least squares on the running total, with the printed lag.

- id: ita-shape
  role: main
  table: *final-size
  claim: 'Italy''s first wave: shape σ²'
  where: beside Figure 4
  printed: 0.204
  decimals: 3
  tolerance: 0.002
  reason: the paper used another count, which dates some deaths differently.
  explanation: Holds at the printed lag.

- id: ita-peak
  role: main
  table: *final-size
  claim: 'Italy''s first wave: day of the peak t₀'
  where: beside Figure 4
  printed: 39.32
  decimals: 1
  tolerance: 1.5
  reason: the two counts can be a day apart.
  explanation: From the same fit.

- id: ita-lag
  role: supporting
  claim: 'Italy''s first wave: lag d, days'
  where: beside Figure 4
  printed: 0
  decimals: 1
  tolerance: 1.5
  reason: as for the peak.
  explanation: With the lag left free, the fit chooses none.

- id: ita-height
  role: input
  claim: 'Italy''s first wave: share of the toll at the peak'
  where: beside Figure 4
  printed: 0.326
  decimals: 3
  tolerance: 0.001
  reason: the rounding of the share and of the shape.
  explanation: Follows from the printed shape.

- id: ita-curve-at-end
  role: supporting
  claim: 'Italy''s first wave: the curve on the last day'
  where: beside Figure 4
  printed: 35361.73
  decimals: 1
  tolerance: 354.0
  reason: 1%, as for the toll.
  explanation: From the same fit.

- id: ita-deaths
  role: input
  claim: 'Italy''s first wave: deaths'
  where: beside Figure 4
  printed: 35473
  tolerance: 355.0
  reason: 1%, as for the toll.
  explanation: Counted between the printed dates.

- id: ita-error
  role: supporting
  claim: 'Italy''s first wave: gap on the last day, %'
  where: beside Figure 4
  printed: 0.31
  decimals: 2
  tolerance: 1
  reason: the curve itself may move by 1% on another count.
  explanation: A weak check, as the gap is smaller than the difference that the count can make.

- id: largest-error
  role: main
  claim: Largest gap between curve and count, %
  where: abstract
  printed: 0.76
  bound: at most
  decimals: 2
  tolerance: 0.005
  reason: its rounding.
  explanation: True on the last day fitted. It is not the error of a forecast.

- id: narrow-shape
  role: main
  claim: Other waves with a shape from 0.018 to 0.204, %
  where: conclusions
  printed: 100
  tolerance: 10
  reason: the paper gives no share, and we ask for nine in ten.
  explanation: The paper offers this narrow range as a sign that the model is general. Most waves
    fall outside it.

- id: aus-length-ratio
  role: supporting
  claim: Australia's second wave over its first, in length
  where: beside Figure 1
  printed: 1.5
  decimals: 2
  tolerance: 0.05
  reason: its rounding.
  explanation: Follows from the printed dates.

- id: aus1-worst-day
  role: input
  claim: Most deaths in a day, Australia's first wave
  where: beside Figure 1
  printed: 8
  tolerance: 1
  reason: a death may be dated differently.
  explanation: Counted.

- id: aus2-worst-day
  role: input
  claim: Most deaths in a day, Australia's second wave
  where: beside Figure 1
  printed: 59
  tolerance: 1
  reason: a death may be dated differently.
  explanation: Counted.

- id: aus-pause
  role: input
  claim: Deaths in Australia from 24 May to 23 June 2020
  where: beside Figure 1
  printed: 0
  tolerance: 1
  reason: a death may be dated differently.
  explanation: Our count dates the first death of the second wave a day earlier.

- id: aus-deaths
  role: input
  claim: Deaths in Australia to 2 November 2020
  where: beside Figure 1
  printed: 907
  tolerance: 9.07
  reason: 1%, as for the tolls.
  explanation: Counted.

- id: aus-cases
  role: input
  claim: Cases in Australia to 2 November 2020
  where: beside Figure 1
  printed: 27602
  tolerance: 276
  reason: 1%, as for the tolls.
  explanation: Counted.

- id: ita-last-day
  role: input
  claim: Deaths in Italy on 29 August 2020
  where: beside Figure 4
  printed: 1
  tolerance: 1
  reason: a death may be dated differently.
  explanation: The low point at which the paper ends the wave.

- id: aus2-abstract
  role: input
  claim: 'Australia''s second wave: deaths, by the abstract'
  where: abstract
  printed: 905
  tolerance: 9.05
  reason: 1%, as for the tolls.
  explanation: A misprint for 805.
