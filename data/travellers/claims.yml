# Niehus et al. (2020). docs/pages.md describes the fields.

- id: global
  role: main
  table: &detection-relative "Detection relative to Singapore, and its 95% bounds, %"
  claim: Detection relative to Singapore, all places, %
  where: results
  printed: 38
  decimals: 1
  tolerance: 1
  reason: its rounding, and the sampling error of the paper's draws.
  explanation: The mean of the exact posterior.

- id: global-lo
  role: main
  table: *detection-relative
  claim: Lower 95% bound, all places, %
  where: results
  printed: 22
  decimals: 1
  tolerance: 1
  reason: its rounding, and the sampling error of the paper's draws.
  explanation: Of the equal-tailed interval.

- id: global-hi
  role: main
  table: *detection-relative
  claim: Upper 95% bound, all places, %
  where: results
  printed: 64
  decimals: 1
  tolerance: 1
  reason: its rounding, and the sampling error of the paper's draws.
  explanation: Of the equal-tailed interval.

- id: high
  role: main
  table: &detection-at "Detection at each level of surveillance, with its bounds"
  claim: Detection relative to Singapore, high surveillance, %
  where: results
  printed: 40
  decimals: 1
  tolerance: 1
  reason: its rounding, and the sampling error of the paper's draws.
  explanation: The mean of the exact posterior.

- id: high-lo
  role: main
  table: *detection-at
  claim: Lower 95% bound, high surveillance, %
  where: results
  printed: 22
  decimals: 1
  tolerance: 1
  reason: its rounding, and the sampling error of the paper's draws.
  explanation: Of the equal-tailed interval.

- id: high-hi
  role: main
  table: *detection-at
  claim: Upper 95% bound, high surveillance, %
  where: results
  printed: 67
  decimals: 1
  tolerance: 1
  reason: its rounding, and the sampling error of the paper's draws.
  explanation: Of the equal-tailed interval.

- id: medium
  role: main
  table: *detection-at
  claim: Detection relative to Singapore, medium surveillance, %
  where: results
  printed: 37
  decimals: 1
  tolerance: 1
  reason: its rounding, and the sampling error of the paper's draws.
  explanation: The mean of the exact posterior.

- id: medium-lo
  role: main
  table: *detection-at
  claim: Lower 95% bound, medium surveillance, %
  where: results
  printed: 18
  decimals: 1
  tolerance: 1
  reason: its rounding, and the sampling error of the paper's draws.
  explanation: Of the equal-tailed interval.

- id: medium-hi
  role: main
  table: *detection-at
  claim: Upper 95% bound, medium surveillance, %
  where: results
  printed: 68
  decimals: 1
  tolerance: 1
  reason: its rounding, and the sampling error of the paper's draws.
  explanation: Of the equal-tailed interval.

- id: low
  role: main
  table: *detection-at
  claim: Detection relative to Singapore, low surveillance, %
  where: results
  printed: 11
  decimals: 1
  tolerance: 1
  reason: its rounding, and the sampling error of the paper's draws.
  explanation: No case was found at this level, so the estimate is little more than an upper bound.

- id: low-lo
  role: main
  table: *detection-at
  claim: Lower 95% bound, low surveillance, %
  where: results
  printed: 0
  decimals: 1
  tolerance: 1
  reason: its rounding, and the sampling error of the paper's draws.
  explanation: Of the equal-tailed interval.

- id: low-hi
  role: main
  table: *detection-at
  claim: Upper 95% bound, low surveillance, %
  where: results
  printed: 42
  decimals: 1
  tolerance: 1
  reason: its rounding, and the sampling error of the paper's draws.
  explanation: Of the equal-tailed interval. This long tail is the hardest to sample.

- id: global-hpdi
  role: main
  claim: Upper bound of the highest-density interval, all places, %
  where: results
  printed: 64
  decimals: 1
  tolerance: 1
  reason: its rounding, and the sampling error of the paper's draws.
  explanation: The printed intervals are called highest-density, but are equal-tailed.

- id: multiplier
  role: main
  table: &cases-there "Cases there were for each one found, and its 95% bounds"
  claim: Cases there were for each one found
  where: results
  printed: 2.8
  decimals: 2
  tolerance: 0.1
  reason: its rounding, and the sampling error of the paper's draws.
  explanation: At Singapore's detection.

- id: multiplier-lo
  role: main
  table: *cases-there
  claim: 'Cases there were for each one found: lower 95% bound'
  where: results
  printed: 1.5
  decimals: 2
  tolerance: 0.1
  reason: its rounding, and the sampling error of the paper's draws.
  explanation: This one is a highest-density interval, as printed.

- id: multiplier-hi
  role: main
  table: *cases-there
  claim: 'Cases there were for each one found: upper 95% bound'
  where: results
  printed: 4.4
  decimals: 2
  tolerance: 0.1
  reason: its rounding, and the sampling error of the paper's draws.
  explanation: This one is a highest-density interval, as printed.

- id: missed
  role: input
  claim: Cases missed for each one found
  where: results
  printed: 1.8
  decimals: 2
  tolerance: 0.1
  reason: its rounding, and the sampling error of the paper's draws.
  explanation: At Singapore's detection.

- id: missed-lo
  role: input
  claim: 'Cases missed for each one found: lower 95% bound'
  where: results
  printed: 0.5
  decimals: 2
  tolerance: 0.1
  reason: its rounding, and the sampling error of the paper's draws.
  explanation: This one is a highest-density interval, as printed.

- id: missed-hi
  role: input
  claim: 'Cases missed for each one found: upper 95% bound'
  where: results
  printed: 3.4
  decimals: 2
  tolerance: 0.1
  reason: its rounding, and the sampling error of the paper's draws.
  explanation: This one is a highest-density interval, as printed.

- id: visitors-7
  role: supporting
  claim: Visitors' prevalence over residents', 7-day stay
  where: results
  printed: 0.8
  decimals: 3
  tolerance: 0.005
  reason: its rounding.
  explanation: With doubling in 5 days, and 11 days detectable.

- id: underestimate-7
  role: supporting
  claim: Combined underestimate, 7-day stay, %
  where: discussion
  printed: 70
  decimals: 1
  tolerance: 1
  reason: its rounding, and the sampling error of the paper's draws.
  explanation: Missed cases and short stays together.

- id: visitors-3
  role: supporting
  claim: Visitors' prevalence over residents', 3-day stay
  where: results
  printed: 0.5
  decimals: 3
  tolerance: 0.005
  reason: its rounding.
  explanation: With doubling in 5 days, and 11 days detectable.

- id: underestimate-3
  role: supporting
  claim: Combined underestimate, 3-day stay, %
  where: discussion
  printed: 81
  decimals: 1
  tolerance: 1
  reason: its rounding, and the sampling error of the paper's draws.
  explanation: Missed cases and short stays together.

- id: severity
  role: main
  claim: Factor by which perfect detection inflates severity
  where: abstract
  printed: 2
  bound: at least
  decimals: 1
  tolerance: 0
  reason: we read "several times" as at least twice.
  explanation: Follows from the multiplier, and is larger if travellers are visitors.

- id: cases
  role: input
  claim: Imported cases
  where: methods
  printed: 124
  tolerance: 0
  reason: it is a count.
  explanation: The authors' file has one more, in Sweden.

- id: per-case-singapore
  role: input
  claim: Daily passengers for each case found in Singapore
  where: introduction
  printed: 10.3
  decimals: 1
  tolerance: 0.05
  reason: its rounding.
  explanation: The model divides the volumes by 30 days. This figure needs them divided by 14.

- id: per-case-high
  role: input
  claim: Daily passengers for each case found under high surveillance
  where: introduction
  printed: 31
  decimals: 1
  tolerance: 0.5
  reason: its rounding.
  explanation: Quoted from the authors' earlier study. This paper's volumes give half that.

- id: global-thirds
  role: supporting
  claim: Detection, all places, with levels cut into thirds, %
  where: methods
  printed: 38
  decimals: 1
  tolerance: 1
  reason: its rounding, and the sampling error of the paper's draws.
  explanation: The text gives two groupings. The overall figure is the same under both.

- id: unlisted
  role: input
  claim: Passengers a day given to an unlisted place
  where: methods
  printed: 3
  decimals: 1
  tolerance: 0
  reason: it is a setting, not a measurement.
  explanation: The text gives unlisted places 3 a day as half the least. The code gives 1.5, which
    is half the least in its own units.

- id: large-outbreaks
  role: input
  claim: Places outside China with over 500 cases by 9 March 2020
  where: discussion
  printed: 9
  tolerance: 0
  reason: it is a count.
  explanation: 'The count agrees, but not the list: Johns Hopkins''s file has the United Kingdom
    where the paper has Singapore.'

- id: large-connected
  role: supporting
  claim: Of those, places among the 27 best connected to Wuhan
  where: discussion
  printed: 8
  tolerance: 0
  reason: it is a count.
  explanation: All but Iran.
