format: 1
title: Influenza and deaths in six simulated regions
country: all regions
lang: en
as_of: 2026-03-02
inputs:
  - simulated-regions.xlsx
columns:
  Comment: ignore
reading:
  date_order: dmy
  week_system: iso
  combine: replace
measures: [gatherings, schools]
capacity:
  hospital_beds: 900
  icu_beds: 200
settings:
  excess:
    exclude: 2020-03:2022-12
