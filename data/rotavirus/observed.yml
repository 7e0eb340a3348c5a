# Published figures on rotavirus vaccination. Ages are in months.

# Efficacy against severe illness, pooled by us over the trials that Clark et al. (2019) list: one
# minus the cases among the vaccinated, over those expected from each trial's placebo arm.
trials:
  ages: [3, 11, 21]
  strata:
    Low: {diarrhoea_deaths: 0.15, efficacy: [0.96, 0.88]}
    Medium: {diarrhoea_deaths: 0.7, efficacy: [0.79, 0.76]}
    High: {diarrhoea_deaths: 3, efficacy: [0.55, 0.31]}

germany:
  # The vaccines came on the market in 2006, and nothing from this day on is fitted.
  vaccine_from: 2006-07-01
  # Coverage before WHO and UNICEF's estimates begin (Uhlig et al. 2011).
  early_coverage: {2006: 0, 2007: 0.03, 2010: 0.26}
  # The fall under five, from 2005/06-2007/08 to 2013/14-2017/18, in severe and in outpatient cases
  # (abstract of "Impact of the national recommendation for routine rotavirus vaccination in
  # infants and vaccine uptake in Germany, 2013-18").
  fall_under_five: [0.70, 0.74]

england:
  # The least and greatest fall in confirmed infections in the five years from July 2013
  # (Gower et al. 2022).
  fall: [0.69, 0.83]
  fall_in_infants: [0.77, 0.88]
  # Doses at 8 and 12 weeks, with 94% given a first (Hungerford et al. 2018). The second is WHO and
  # UNICEF's first estimate for the United Kingdom.
  dose1: 0.94
  dose2: 0.89

# Confirmed cases (Public Health Wales, Rotavirus surveillance and epidemiology, 30 May 2024).
wales:
  cases: {2009: 927, 2010: 994, 2011: 826, 2012: 642, 2014: 121, 2015: 356, 2016: 182, 2017: 253, 2018: 157}
  # First age, last age, and cases in 2009 to 2011.
  ages: [[0, 12, 1020], [12, 60, 1586], [60, 180, 59], [180, 780, 21], [780, 960, 20]]

# US dollars a dose, by how a country buys. Those of about 2015 are half the price of a course.
prices:
  Gavi: {dose: 1.94, source: "Through Gavi, as in Wenger 2024"}
  PAHO: {dose: 7, source: "Through PAHO, about 2015"}
  GBR: {dose: 22.5, source: "The UK's, about 2015"}
  USA: {dose: 94, source: "The US's, about 2015"}

# Published costs per DALY averted, in US dollars, as their abstracts give them.
appraisals:
  MWI: {study: Wenger and others, cost: [105], price: 1.94, view: Government, dalys: 90000, fatality: 0.011}
  BGD: {study: Pecenka and others 2017, cost: [615, 1514], price: 2.19, view: Society}
  ARM: {study: A study of Armenia, cost: [650], view: Ministry}
  MNG: {study: A study of Mongolia, cost: [412, 1050], view: Government}
  KAZ: {study: de Blasio and others 2014, cost: [23892], view: Health care, break_even: 2.78}
