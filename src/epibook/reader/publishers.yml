# The layouts of published files. The first whose `headings` a table has, all of them, is its own.
#
#   headings  Case and punctuation do not matter. `titled` is a phrase that a title must have.
#   title     Stands in for the title that the file lacks.
#   place     The place of a file that names none.
#   columns   Roles, as in the option of that name. Other columns are left out, but for those headed
#             by dates, unless `others: read` leaves them to the usual rules.
#   labels    Other names for the labels under a heading.
#   options   Those that the user has not set.
#   prepare   A function in `preparing.py`, for what no option can say.
#   units     By rate and country, the denominators that the publisher's notes give.

- name: ECDC
  headings: [dateRep, geoId, countriesAndTerritories, cases_weekly]
  title: COVID-19
  columns: {year_week: week, geoId: place, cases_weekly: cases, deaths_weekly: deaths}
  options: &ecdc {date_order: dmy, running_totals: false, week_system: iso}
- name: ECDC
  headings: [dateRep, geoId, countriesAndTerritories]
  title: COVID-19
  columns: {dateRep: date, geoId: place, cases: cases, deaths: deaths}
  options: {<<: *ecdc, step: daily}
- name: ECDC
  headings: [country, indicator, year_week, weekly_count]
  title: COVID-19
  columns: {country: place, indicator: series, year_week: week, weekly_count: value}
  options: *ecdc
- name: ECDC
  headings: [country, indicator, date, year_week, value]
  title: COVID-19
  columns: {country: place, indicator: series, date: date, year_week: week, value: value}
  options: &daily {step: daily, running_totals: false, week_system: iso}
- name: ECDC, through the European forecast hub
  headings: [location_name, indicator, date, value, type]
  title: COVID-19
  columns: {location_name: place, series: series, date: date, value: value}
  options: *daily
  prepare: european_hub
- name: ERVISS
  headings: [survtype, countryname, yearweek, indicator, value]
  columns:
    {countryname: place, yearweek: week, indicator: series, positivity: positivity, detectableprevalence: ignore}
  others: read
  options: &iso {running_totals: false, week_system: iso}
  units:
    ili_rate: &consultations
      others: per 100,000 people
      CYP: per 100 consultations
      LUX: per 100 consultations
      MLT: per 100 consultations
      FIN: per 100,000 consultations
    ari_rate: *consultations
    sari_rate:
      others: per 100,000 people served
      GRC: per 100 admissions
      IRL: per 100 admissions
      LVA: per 100 admissions
      LUX: per 100 admissions

- name: a forecast hub
  headings: [as_of, target, location, observation]
  columns: {as_of: as_of, target: series, observation: value, weekly_rate: ignore}
  others: read
  options: {running_totals: false, date_marks: end}
- name: FluSight
  headings: [date, location, location_name, value, weekly_rate]
  title: Influenza
  columns: {date: date, location: place, location_name: place, value: admissions}
  options: {running_totals: false, date_marks: end}
- name: RespiCast
  headings: [location, truth_date, year_week, value]
  columns: {truth_date: end, year_week: ignore}
  others: read
  options: *iso

- name: FluView
  headings: [REGION TYPE, REGION, YEAR, WEEK, ILITOTAL]
  title: Influenza-like illness
  columns:
    {REGION: place, YEAR: year, WEEK: week, ILITOTAL: cases, "% WEIGHTED ILI": ili_rate, NUM. OF PROVIDERS: reporting}
  labels: &national {REGION: {X: United States}}
  options: &cdc {running_totals: false, week_system: cdc}
- name: FluView
  headings: [REGION TYPE, REGION, YEAR, WEEK, TOTAL A, TOTAL B]
  title: Influenza
  columns: {REGION: place, YEAR: year, WEEK: week, TOTAL A: cases, TOTAL B: cases, PERCENT POSITIVE: positivity}
  labels: *national
  options: *cdc

- name: FluNet
  headings: [Country, SDATE, EDATE, ALL_INF]
  title: Influenza
  columns: {Country: place, SDATE: start, EDATE: end, ALL_INF: cases}
  options: *iso
- name: FluNet
  headings: [COUNTRY_AREA_TERRITORY, ISO_WEEKSTARTDATE, ORIGIN_SOURCE, INF_ALL]
  title: Influenza
  columns: {COUNTRY_AREA_TERRITORY: place, ISO_WEEKSTARTDATE: start, ORIGIN_SOURCE: group, INF_ALL: cases}
  options: {<<: *iso, step: weekly}
- name: the World Health Organization
  headings: [Date_reported, Country_code, WHO_region, New_cases, New_deaths]
  title: COVID-19
  columns: {Date_reported: date, Country_code: place, New_cases: cases, New_deaths: deaths}
  labels: {Country_code: {"": Other}}
  options: {running_totals: false}

- name: the Robert Koch Institute
  headings: [Berichtsdatum, Faelle_gesamt, Todesfaelle_gesamt, Todesfaelle_neu]
  title: COVID-19
  place: DEU
  columns: {Berichtsdatum: date, Faelle_gesamt: cases, Todesfaelle_neu: deaths}
  options: {running_totals: [Faelle_gesamt]}
- name: the Robert Koch Institute
  headings: [Datum, Todesfaelle, Todesfaelle_gesamt]
  title: COVID-19
  place: DEU
  columns: {Datum: date, Bundesland: place, Altersgruppe: age, Todesfaelle: deaths}
  labels: &federal {Bundesland: {Bundesgebiet: DEU, Bundesweit: DEU}, Region: {Deutschland: DEU}}
  options: *iso
- name: the Robert Koch Institute
  headings: [Datum, Bundesland, aktualisierte_7T_Hospitalisierung_Faelle]
  title: COVID-19
  columns: {Datum: date, Bundesland: place, Altersgruppe: age, aktualisierte_7T_Hospitalisierung_Faelle: admissions}
  labels: *federal
  options: &seven_days {running_totals: false, step: weekly, date_marks: end}
- name: the Robert Koch Institute
  headings: [Datum, Bundesland, 7T_Hospitalisierung_Faelle]
  title: COVID-19
  columns: {Datum: date, Bundesland: place, Altersgruppe: age, 7T_Hospitalisierung_Faelle: admissions}
  labels: *federal
  options: *seven_days
- name: the Robert Koch Institute
  headings: [Kalenderwoche, Bundesland, ARE_Konsultationsinzidenz]
  title: ARI
  columns: {Kalenderwoche: week, Bundesland: place, Altersgruppe: age, ARE_Konsultationsinzidenz: ari_rate}
  labels: *federal
  options: *iso
- name: the Robert Koch Institute
  headings: [Meldewoche, Region, Altersgruppe, Fallzahl]
  columns: {Meldewoche: week, Region: place, Altersgruppe: age, Fallzahl: cases}
  labels: *federal
  options: *iso

- name: the Short-term Mortality Fluctuations series
  headings: [PopCode, Year, Week, Sex, Age, Deaths]
  columns: {PopCode: place, Year: year, Week: week, Sex: sex, Age: age, Deaths: all_cause_deaths}
  labels: {PopCode: &stmf {DEUTNP: DEU, FRATNP: FRA, AUS2: AUS, NZL_NP: NZL}}
  options: *iso
- name: the Short-term Mortality Fluctuations series
  headings: [CountryCode, Year, Week, Sex, D0_14, DTotal]
  columns:
    {CountryCode: place, Year: year, Week: week, Sex: sex, DTotal: all_cause_deaths}
  labels: {CountryCode: *stmf}
  options: *iso
- name: the Office for National Statistics
  headings: [Week number]
  titled: deaths registered in England and Wales
  title: Deaths from all causes
  place: England and Wales
  columns: {B: ignore}
  others: read
  options: {running_totals: false, keep: {A: "Total deaths, all ages"}}
- name: OpenDengue
  headings: [adm_0_name, calendar_start_date, dengue_total]
  title: Dengue
  columns:
    {ISO_A0: place, adm_1_name: place, adm_2_name: place, calendar_start_date: start, calendar_end_date: end, dengue_total: cases}
  labels: {adm_1_name: {NA: ""}, adm_2_name: {NA: ""}}
  options: {running_totals: false}

- name: DHIS2
  headings: [periodid, periodname, organisationunitname]
  columns:
    {periodid: date, periodname: ignore, periodcode: ignore, perioddescription: ignore, organisationunitname: place,
     organisationunitcode: ignore, organisationunitdescription: ignore, dataid: ignore, datacode: ignore, dataname: series}
  others: read
  options: {running_totals: false}
- name: DHIS2
  headings: [Data, Period, Organisation unit, Value]
  columns: {Data: series, Period: date, Organisation unit: place, Value: value}
  options: {running_totals: false}
- name: DHIS2
  headings: [dataelement, period, orgunit, categoryoptioncombo, value]
  columns: {dataelement: series, period: date, orgunit: place, categoryoptioncombo: group, value: value}
  options: {running_totals: false}

- name: &jhu Johns Hopkins University
  headings: [Province/State, Country/Region, Combined_Key, Admin2]
  title: COVID-19
  columns: {Country/Region: place, Province/State: place}
  options: {running_totals: true, date_order: mdy, duplicates: sum}
- name: *jhu
  headings: [Province/State, Country/Region, Lat, Long]
  title: COVID-19
  options: {running_totals: true}

- name: &owid Our World in Data
  headings: [location, date, new_cases, total_deaths]
  title: COVID-19
  columns: &owid_columns
    {location: place, date: date, new_cases: cases, new_deaths: deaths, hosp_patients: hospital_beds,
     icu_patients: icu_beds, weekly_hosp_admissions: admissions, weekly_icu_admissions: icu_admissions}
  options: *daily
- name: *owid
  headings: [country, date, new_cases, total_deaths_per_million]
  title: COVID-19
  columns: {<<: *owid_columns, country: place}
  options: *daily
- name: *owid
  headings: [entity, iso_code, date, indicator, value]
  title: COVID-19
  columns: {entity: place, date: date, indicator: series, value: value}
  options: *daily
- &chart
  name: *owid
  headings: [Entity, Day, Daily hospital occupancy]
  title: COVID-19
  columns:
    {Entity: place, Day: date, Daily hospital occupancy: hospital_beds, Daily ICU occupancy: icu_beds,
     Weekly new hospital admissions: admissions, Weekly new ICU admissions: icu_admissions}
  options: {<<: *daily, date_marks: end}
- {<<: *chart, headings: [Entity, Day, Daily ICU occupancy]}
- {<<: *chart, headings: [Entity, Day, Weekly new hospital admissions]}
- {<<: *chart, headings: [Entity, Day, Weekly new ICU admissions]}
- {name: *owid, headings: [Entity, Code, Day]}

- name: the World Mortality Dataset
  headings: [iso3c, year, time, time_unit, deaths]
  columns: {iso3c: place, period: date, deaths: all_cause_deaths}
  options: *iso
  prepare: world_mortality
- name: Eurostat
  headings: [geo, OBS_VALUE]
  columns: {geo country: place, geo region: place, sex: sex, age: age, time: date, TIME_PERIOD: date, OBS_VALUE: value}
  options: *iso
  prepare: eurostat
- name: The Economist
  headings: [country, region, start_date, end_date, total_deaths, covid_deaths]
  columns:
    {country: place, region: place, start_date: start, end_date: end, total_deaths: all_cause_deaths, covid_deaths: deaths}
  options: {running_totals: false}
