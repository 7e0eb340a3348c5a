# The defaults of the rotavirus transmission model and its costing. Each is a setting.
#
# `range` is the median and a 95% interval, or one number. With `by`, there is one for each of some
# values of another input, and between them it is interpolated. `limits` bound what a user may set.
# `source` says where the median comes from; above `holds_to`, it is our assumption. So are the
# intervals, and where the sources' levels of child mortality lie on our scale of diarrhoea deaths.

diarrhoea_deaths:
  label: Diarrhoea deaths under five per 1,000 births
  range: [0.7, 0.1, 5]
  limits: [0, 200]
  source: Assumed

gdp_per_person:
  label: GDP per person, US$
  range: 6000
  limits: [1, 1000000]
  source: Assumed

life_expectancy:
  label: Life expectancy, years
  range: 73
  limits: [1, 120]
  source: Assumed

median_age_weeks:
  label: Median age at admission, weeks
  by: diarrhoea_deaths
  range: {0.15: [65, 52, 81], 5: [38, 30, 48]}
  limits: [25, 130]
  source: Hasso-Agopsowicz 2019, by mortality

maternal_months:
  label: Protection from the mother, months
  range: [3, 2, 4.5]
  limits: [0.5, 6]
  source: Pitzer's model of the US

# These two are the priors of a fit. A country gets what the fit to Germany made of them.
later_spread:
  label: Spread by later infections, 0 to 1
  scale: logit
  range: [0.5, 0.03, 0.97]
  limits: [0, 1]
  source: Assumed

amplitude:
  label: Seasonal swing in transmission
  scale: logit
  range: [0.05, 0.005, 0.35]
  limits: [0, 1]
  source: Assumed

imported_share:
  label: Share of infections imported
  scale: logit
  range: [0.003, 0.0003, 0.03]
  limits: [0.00001, 1]
  source: Assumed

# With these two, the model comes near the trials of data/rotavirus/observed.yml.
efficacy:
  label: Efficacy just after dose 2
  scale: logit
  by: diarrhoea_deaths
  range: {0.15: [0.99, 0.94, 0.998], 0.7: [0.85, 0.75, 0.92], 3: [0.8, 0.62, 0.9]}
  limits: [0, 1]
  source: Trials in Clark 2019, by mortality

protection_years:
  label: Protection by the vaccine, years
  by: diarrhoea_deaths
  range: {0.15: [9, 4, 20], 0.7: [7, 2.5, 20], 3: [0.75, 0.45, 1.5]}
  limits: [0.1, 1000]
  source: Trials in Clark 2019, by mortality

visit_risk:
  label: Clinic visits by age five, per child
  range: [0.2, 0.1, 0.35]
  limits: [0, 5]
  source: Parashar 2003

admission_risk:
  label: Admissions by age five, per child
  range: [0.0167, 0.008, 0.035]
  limits: [0, 1]
  source: Parashar 2003

death_share:
  label: Rotavirus's share of diarrhoea deaths
  scale: logit
  range: [0.28, 0.18, 0.4]
  limits: [0, 0.9]
  source: Clark 2017

# For a place that buys alone, and has no price in observed.yml. It runs from Gavi's to the UK's.
price_per_dose:
  label: Price of a dose, US$
  by: gdp_per_person
  range: {1000: 1.94, 5000: 7, 50000: 22.5}
  limits: [0, 10000]
  source: "Assumed: between Gavi's, PAHO's and the UK's, by income"

delivery_per_dose:
  label: Delivery of a dose, US$
  by: gdp_per_person
  range: {670: [0.58, 0.29, 1.16], 2400: [2.4, 1.2, 4.8], 3000: [2.7, 1.35, 5.4], 50000: [6, 3, 12]}
  limits: [0, 10000]
  source: Studies of Malawi, Ghana and Palestine
  holds_to: 3000

wastage:
  label: Share of doses wasted
  scale: logit
  range: [0.05, 0.02, 0.12]
  limits: [0, 0.9]
  source: Wenger 2024

visit_cost:
  label: Cost of a clinic visit, US$
  by: gdp_per_person
  range: {670: [11.1, 5, 22], 50000: [70, 35, 140]}
  limits: [0, 1000000]
  source: Wenger 2024
  holds_to: 670

admission_cost:
  label: Cost of an admission, US$
  by: gdp_per_person
  range: {670: [62.39, 30, 125], 50000: [2200, 1100, 4400]}
  limits: [0, 1000000]
  source: Wenger 2024
  holds_to: 670

mild_weight:
  label: Health lost in a mild illness
  scale: logit
  range: [0.202, 0.133, 0.299]
  limits: [0, 1]
  source: Wenger 2024

severe_weight:
  label: Health lost in a severe illness
  scale: logit
  range: [0.281, 0.184, 0.399]
  limits: [0, 1]
  source: Wenger 2024

illness_days:
  label: Length of an illness, days
  range: 6
  limits: [0, 60]
  source: Wenger 2024

discount_rate:
  label: Discount rate a year
  range: 0.03
  limits: [0, 0.5]
  source: Wenger 2024

threshold:
  label: Most worth paying for a DALY, US$
  by: gdp_per_person
  range: {1: 0.5, 1000000: 500000}
  limits: [0, 10000000]
  source: Half of GDP, as in Wenger 2024
