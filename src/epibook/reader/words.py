# ruff: noqa: RUF001
"""The words of headings and labels, in English, Ukrainian and Russian.

Patterns are matched against `plain` text: lower case, with one space between words.
"""

import re
import unicodedata
from functools import lru_cache

from epibook.series import places

CAMEL_JOINT = r"(?<=[a-z]{2})(?=[A-Z][a-z])|(?<=[a-z]{4})(?=\d+[A-Z][a-z])"
_JOINED = frozenset(
    """admission admissions adult adults age all ari bed beds case cases cause causes code
    confirmed consultation count country covid cumulative daily data date death deaths description
    detections element ending flu group hospital hospitalisations hospitalizations hospitalized icu
    id ili influenza inpatients location name new number occupancy org organisation patients
    pathogen pediatric per percent period pop population positive positivity province rate region
    report reported rsv sari state subtype tests total type unit value week weekly""".split()  # noqa: SIM905
)


def _any(*patterns: str) -> re.Pattern[str]:
    """Any of these as whole words. A star stands for a word's ending."""
    return re.compile(r"\b(?:" + "|".join(patterns).replace("*", r"\w*") + r")\b")


@lru_cache(maxsize=65536)
def plain(text: str) -> str:
    """ "Deaths_byWeek (all)" as "deaths by week all"."""
    text = re.sub("[¹²³⁰-⁹'’ʼ]", "", text[:400])
    text = re.sub(CAMEL_JOINT, " ", unicodedata.normalize("NFKC", text))
    found = re.findall(r"[^\W_]+|%", text.casefold().replace("ё", "е"))
    return " ".join(part for word in found for part in _apart(word))


def _apart(word: str) -> list[str]:
    """The words of "hospitaladmissions", if all are in `_JOINED`."""
    if len(word) < 6 or word in _JOINED:
        return [word]
    for cut in range(len(word) - 2, 1, -1):
        if word[:cut] in _JOINED and set(rest := _apart(word[cut:])) <= _JOINED:
            return [word[:cut], *rest]
    return [word]


PATHOGENS = {
    "COVID-19": _any(
        "covid(?: ?19)?",
        "sars cov ?2",
        "coronavirus",
        "ков[іи]д*(?: 19)?",
        "коронав[іи]рус*",
    ),
    "influenza-like illness": _any(
        "ili",
        "(?:influenza|flu) like(?: illness*)?",
        "гпз",
        "грипп?опод*(?: за*)?",
    ),
    "influenza": _any("(?:influenza|flu)(?! like)", "грипп?(?:[ауіе]|ом)?"),
    "RSV": _any("rsv", "respiratory syncytial(?: virus)?", "рсв", "рс (?:в[іи]рус|[іи]нфекц)*"),
    "SARI": _any("sari", "тгрі", "тори"),
    "ARI": _any("ari", "грві", "орви"),
    "rotavirus": _any("rota(?:virus)?", "ротав[іи]рус*"),
    "norovirus": _any("norovirus", "норов[іи]рус*"),
    "measles": _any("measles", "кір", "кор[уьи]"),
    "cholera": _any("cholera", "холер*"),
    "pertussis": _any("pertussis", "whooping cough", "кашлюк*", "коклюш*"),
    "mpox": _any("mpox", "monkeypox"),
    "dengue": _any("dengue", "денге"),
    "Ebola": _any("ebola", "[еэ]бол[аиы]"),
    "malaria": _any("malaria", "маляр[іи]*"),
    "tuberculosis": _any("tuberculosis", "tb", "туберкул*"),
    "hepatitis": _any("hepatitis", "гепатит*"),
    "diphtheria": _any("diphtheria", "дифтер*"),
    "adenovirus": _any("adeno(?:virus)?", "аденов[іи]рус*"),
    "rhinovirus": _any("rhino(?:virus)?", "ринов[іи]рус*"),
    "metapneumovirus": _any("hmpv", "(?:human )?metapneumovirus", "метапневмов[іи]рус*"),
    "parainfluenza": _any("parainfluenza", "парагрип*"),
    "enterovirus": _any("enterovirus", "[еэ]нтеров[іи]рус*"),
    "mycoplasma": _any("mycoplasma", "м[іи]коплазм*"),
    "campylobacter": _any("campylobacter(?:iosis)?"),
    "salmonella": _any("salmonell(?:a|osis)", "сальмонел*"),
    "mumps": _any("mumps"),
    "rubella": _any("rubella", "краснух*"),
    "chikungunya": _any("chikungunya"),
    "Zika": _any("zika"),
    "pneumonia": _any("pneumonia", "пневмон*"),
}

DEATHS = _any(
    "deaths?", "died", "dead", "deceased", "fatalit*", "mortality", "помер*", "смерт*", "умер*",
    "летальн*",
)  # fmt: skip
ALL_CAUSES = _any(
    "(?:all|any) ?causes?", "(?:[ву]с[іе]х?|будь як*|люб*) причин*", "загальна смертність",
    "общая смертность",
)  # fmt: skip
ICU = _any(
    "icu", "itu", "(?:intensive|critical) care(?: units?)?", "реан[іи]мац*", "в[ар]?іт", "орит",
    "[іи]нтенсивн*(?: терап*)?",
)  # fmt: skip
BEDS = _any(
    "beds?", "occupan*", "occupied", "census", "inpatients", "in hospitals?",
    "hosp(?:ital)? patients", "current(?:ly)? hospitali*", "hospitali[sz]ed currently", "ліж[ко]*",
    "ко[ей]к*", "перебува*", "наход[яи]тся", "[ув] (?:стац[іи]онар|лікарн|больниц)*",
)  # fmt: skip
ADMISSIONS = _any(
    r"inc(?: \w+)? hosp", "admissions?", "admitted", "admits", "adm", "hospitali[sz]*",
    "г?о?[сш]п[іи]тал[іи]з*",
    "поступ[ил]*", "надійш*",
)  # fmt: skip
CASES = _any(
    "cases?", "infections", "infected", "positives?", "confirm(?:ed)?", "notifications",
    "detections", "випад*",
    "захворі*", "захворюван[ьн]*", "хвор[иі]х?", "случа*", "заболе[вл]*", "інфікован*", "заражен*",
    "підтверджен*", "подтвержден*", "виявлен*", "выявлен*",
)  # fmt: skip
VALUE = _any(
    "values?", "counts?", "numbers?", "n", "obs(?:ervation)?",
    "кількість", "к (?:сть|ть)", "количество",
    "кол во", "число", "значенн?[яи]е?", "осіб", "чел(?:овек)?",
)  # fmt: skip

RUNNING = _any(
    "cum", "n?cumul*", "running(?: totals?)?", "accumulated", "(?:year )?to date", "ytd", "so far",
    "since (?:the )?(?:start|beginning)", "накопич*", "накопл*",
    "нар[оа]ста*(?: підсумком| итогом)?", "кумулятив*",
    "(?:з|від) початку(?: року| пандемії| епідемії)?", "с начала(?: года| пандемии)?",
    "за весь (?:час|пер[іи]од)",
)  # fmt: skip
NEW = _any("new", "increase", "daily", "per day", "нов[іиы][хе]?", "за (?:добу|сутки|день)")
WEEKLY = _any("weekly", "(?:7|seven) ?days?", "за (?:тиждень|неделю|7 дн*)", "щотижн*", "еженедел*")
TOTAL = _any(
    "(?:grand |sub ?)?totals?", "sum", "overall", "[ву]сього", "разом", "загалом", "підсумок",
    "insgesamt",
    "итого?", "всего", "сумм?а", "загальн*", "общ(?:ее|ий|ая)",
)  # fmt: skip
WHOLE = _any(
    "all(?: regions| areas| ages| districts| provinces| states| sexes| persons| age groups)?",
    "national", "nationwide", "(?:whole|entire) country", "both(?: sexes)?", "persons",
    "[ву]с[іе](?: рег[іи]он[иы]| област[іи]| вікові групи| возрасты)?", "обидві статі", "оба пола",
    "(?:по|вся) (?:країн|стран)*",
)  # fmt: skip
WHOLE_YEAR = _any("(?:full |whole )?year", "annual", "(?:за )?(?:рік|год)")
SUMMARY = _any("average", "avg", "mean", "median", "max*", "min(?:imum)?", "с[е]?редн*")
RATE = re.compile(
    r"%|\b(?:per ?cent\w*|pct|rates?|ratio|share|prop(?:ortion)?|p (?:scores?|proj|avg)"
    r"|positivity|cfr"
    r"|(?:per|на) (?:100|1 ?000|10 ?000|1 ?m|million|thousand|hundred|capita|мільйон|миллион)\w*"
    r"|відсот\w*|процент\w*|частка|доля|коеф\w*|коэф\w*|летальн[іо]сть)(?!\w)"
)
POSITIVITY = _any("positivity", "(?:percent|pct|proportion) positive", "positive (?:rate|percent)")
P_SCORE = _any("p (?:scores?|proj|avg)")
DERIVED = _any(
    "expected", "excess", "baseline", "predicted", "projected", "forecast", "smoothed", "average",
    "avg", "mean", "median", "moving", "ma ?7", "change", "diff*", "growth", "lower", "upper",
    "threshold", "non covid", "per 7 days", "capacity", "available", "free", "очікуван*",
    "ожидаем*", "надлишк*", "избыточ*", "с[е]?редн*", "прогноз*", "зміна", "изменение", "вільн*",
    "свободн*",
)  # fmt: skip
OTHER = _any(
    "pop(?:ulation)?", "pop ?data*", "tests?", "tested", "specimens", "samples", "recover*",
    "active", "discharge*", "vaccin*", "doses", "lat(?:itude)?", "long?", "longitude", "fips", "id",
    "uid", "index", "annotations?", "unnamed", "rank", "days", "temp(?:erature)?", "births",
    "населен*", "тест*", "одужа*", "выздоров*", "активн*", "в[иы]пис*", "вакцин*", "народж*",
    "родивш*",
)  # fmt: skip
SCALES = {
    1e3: _any(
        "thousands?",
        "thous",
        "ths",
        "000s?",
        "(?:x|in) ?1 ?000",
        "1 ?000s",
        "тис(?:яч*)?",
        "тыс(?:яч*)?",
    ),
    1e6: _any("millions?", "млн"),
}
QUALIFIER = _any(
    "probable", "possible", "suspect*", "presumptive", "imported", "local(?:ly)?", "severe", "mild",
    "ймовірн*", "підозр*", "вероятн*",
)  # fmt: skip
VERSION = _any(
    "raw", "crude", "(?:un)?adjusted", "(?:un)?weighted", "corrected", "revised", "final",
    "provisional", "preliminary", "predicted", "observed", "estimated?", "nowcast", "imputed",
    "numerator", "denominator", "уточнен*", "скориг*",
)  # fmt: skip
OF_WHICH = _any(
    "of (?:which|whom)",
    "incl(?:uding)?",
    "davon",
    "dont",
    "[ув] (?:тому|том|т) ч*",
    "з них",
    "из них",
)
PATHOGEN = _any(
    "pathogens?", "virus", "disease", "organism", "erreger", "збудник", "возбудитель", "хвороба"
)
CATEGORY = _any(
    "types?", "kind", "category", "class*", "method", "definition", "setting", "race", "ethnicity",
    "kennzahl", "merkmal", "indi[ck]a[dt]*", "typ", "tipo", "тип", "вид", "категор*",
)  # fmt: skip
IDENTIFIER = _any("id", "uid", "identifier", "(?:case|patient|record) (?:no|number)")
AS_OF = _any("as ?(?:of|at)", "vintage", "snapshot", "datenstand")
PUBLISHED = _any(
    "as ?(?:of|at)", "vintage", "snapshot", "datenstand", "report*", "issued?", "version",
    "releas*", "publi*", "notif*", "extract*", "оприлюдн*", "публ[іи]к*",
)  # fmt: skip
DELAY = _any("delays?", "lags?", "triangle", "затримк*", "задержк*")
DELAY_HEADING = re.compile(
    r"(?i)(?P<lead>value|count|n|delay|lag|d)?[ _]?(?P<open>>=?)?(?P<n>-?\d{1,3})(?P<plus>\+)?"
    r"[ _]?(?P<unit>w|wk|weeks?|d|days?)?"
)
_SITES = "(?:hospitals|sites|providers|facilities|practices|laboratories|labs|sentinels)"
REPORTING = _any(
    f"{_SITES} (?:that )?report*", f"reporting (?:{_SITES}|rate|completeness|coverage)",
    f"^(?:(?:num|number|no|n) (?:of )?)?{_SITES}$", "completeness",
)  # fmt: skip
WORLD_REGION = _any(
    "(?:who|un|world|flu) ?region", "continent*", "(?:afr|amr|emr|eur|sear|wpr)o?", "paho",
    "europe(?:an)?", "africa", "asia", "americas", "oceania", "region of who",
    "western pacific", "eastern mediterranean", "middle east",
)  # fmt: skip
UNKNOWN = _any(
    "unknown", "unk", "not (?:stated|known|specified)", "невідом*", "неизвестн*", "не [ву]казан*"
)
FILLER = _any(
    "of", "the", "by", "in", "for", "from", "with", "due", "to", "and", "per", "all", "no",
    "a (?:day|week|month)",
    "inc", "wk", "consultations?",
    "num", "nr", "data", "reported", "registered", "recorded", "observed", "lab(?:oratory)?",
    "confirmed", "hospitals?", "hosp", "patients?", "people", "persons", "current(?:ly)?",
    "monthly", "months?", "weeks?", "days?", "years?", "age[ds]?", "provisional", "regions?",
    "[увзсі]", "від", "от", "на", "за", "по", "та", "и", "особи", "люд*", "пац[іи][єе]нт*",
    "зареєстр*", "зарегистр*", "лаборатор*", "рік", "року", "років", "лет", "р", "год[ау]?", "г",
    "дані", "данные", "зайнят*", "занят*",
)  # fmt: skip
SIMULATED = _any(
    "simulated", "synthetic", "fictitious", "змодельован*", "смоделирован*", "вигадан*"
)
BEYOND_COUNTRIES = _any(
    "world",
    "global",
    "europe(?:an union)?",
    r"eu ?\d{0,2}(?: 2020)?",
    "eu eea",
    "світ",
    "мир",
    "[єе]с",
)
DRAFT = _any(
    r"(?:sheet|table|аркуш|лист|таблиц[яа]) ?\d{0,3}", r"v\d", "data", "copy", "old", "new$",
    "draft", "final", "raw", "clean*", "revised", "backup", "previous", "latest", "updated?",
    "preliminary", "provisional", "original", "summary", "date", "occurrence", "registration",
    "onset", "дані", "данные", "коп[іи]я", "стар[іиы][ейх]?", "чернетка", "черновик", "попередн*",
    "уточнен*",
)  # fmt: skip

STARTS = _any(
    "start*", "begin*", "commenc*", "from", "first day", "w c", "wc", "week of", "monday", "почат*",
    "начал*", "з", "с", "від",
)  # fmt: skip
ENDS = _any(
    "end(?:s|ing|ed)?", "to", "until", "last day", "w e", "we", "кін[ец]*", "закінч*", "кон[ец]*",
    "оконч*", "по", "до",
)  # fmt: skip
WEEK_EDGE = _any("weeks? (?:end|start|begin|commenc)*", "(?:start|end) of (?:the )?week", "w [ce]")
CDC_WEEKS = _any("mmwr*", "cdc")
_COUNTRY = ("countr*", "iso ?[23]?c?", "geo(?: ?id)?", "entity", "країн*", "стран*", "держав*")
COUNTRY = _any(*_COUNTRY)
CODE = _any("code", "id", "код", "коатуу", "катоттг", "fips")

ROLES = {
    "ignore": _any(
        "notes?", "comments?", "remarks?", "sources?", "url", "flags?", "status", "annotations?",
        "weekday", "day of (?:the )?week", "continent*", "last update*", "прим[іе]*", "комм?ентар*",
        "джерело", "источник", "день (?:тижня|недели)",
    ),
    "sex": _any("sexe?", "gender", "geschlecht", "стать", "пол"),
    "age": _any("ages?", "age ?group", "alter(?:s*)?", "edad", "вік", "віков*", "возраст*"),
    "date": _any("dates?", "daterep", "yyyymmdd",
        "datum", "дат[аиы]", "time(?:stamp)?", "period", "пер[іи]од"),
    "week": _any(
        "(?:iso|epi|mmwr|year)? ?weeks?", "wk", "(?:kalender|melde)?woche", "semaine", "semana",
        "settimana", "(?:епід)?тиж*", "недел*",
    ),
    "month": _any("(?:year)?months?", "monat", "mois", "mese?", "міс(?:яц*)?", "мес(?:яц*)?"),
    "quarter": _any("quarter", "квартал*"),
    "season": _any("season", "(?:[еэ]п[іи]д)?сезон*"),
    "day": _any("day", "день", "доба", "число"),
    "year": _any(
        "(?:iso|epi|mmwr)? ?years?", "yr", "jahr", "ann[ée]e", "a[ñn]o", "anno", "рік", "роки",
        "год[ыа]?",
    ),
    "series": _any(
        "series", "indicator", "measure", "metric", "variable", "outcome", "pathogen", "disease",
        "virus", "cause", "target",
        "показник*", "показател*", "збудник", "возбудитель", "хвороба", "причина",
    ),
    "place": _any(
        *_COUNTRY, "places?", "regions?", "locations?", "areas?", "states?", "provinces?",
        "districts?", "count(?:y|ies)", "oblasts?", "city", "town", "municipalit*", "territor*",
        "jurisdiction", "org(?:ani[sz]ation)? unit", "bundesland",
        "nuts ?[123]?", "рег[іи]он*", "област*", "район*", "міст[оа]", "город*",
        "терр?итор*", "громад*",
    ),
}  # fmt: skip

MONTHS = tuple(
    re.compile(pattern)
    for pattern in (
        "jan(uary)?|січ(ень|н[яі])?|янв(ар[ьяе])?",
        "feb(r|ruary)?|лют(ий|ого|ому)?|фев(р|рал[ьяе])?",
        "mar(ch)?|бер(ез|езень|езн[яі])?|мар(т[ае]?)?",
        "apr(il)?|кві(т|тень|тн[яі])?|апр(ел[ьяе])?",
        "may|тра(в|вень|вн[яі])?|ма[йяе]",
        "june?|чер(в|вень|вн[яі])?|июн[ьяе]?",
        "july?|лип(ень|н[яі])?|июл[ьяе]?",
        "aug(ust)?|сер(п|пень|пн[яі])?|авг(уст[ае]?)?",
        "sep(t|tember)?|вер(ес|есень|есн[яі])?|сен(т|тябр[ьяе])?",
        "oct(ober)?|жов(т|тень|тн[яі])?|окт(ябр[ьяе])?",
        "nov(ember)?|лис(т|топ|топад[аі]?)?|ноя(б|бр[ьяе])?",
        "dec(ember)?|гру(д|день|дн[яі])?|дек(абр[ьяе])?",
    )
)
WEEK = re.compile(r"w|wk|[cek]w|(iso|epi)?week|т|тиж\w*|нед|недел\w+")
QUARTER = re.compile(r"q|quarter|кв|квартал")
DATE_FILLER = re.compile(
    r"st|nd|rd|th|of|to|from|ending|ended|starting|beginning|commencing|iso|epi|year|season|m|р|рр|рік|року|г|гг|года?|сезон|з|с|по|до|на|й|я|ий"
    r"|(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?|пн|вт|ср|чт|пт|сб|нд|вс|понеділок"
    r"|вівторок|середа|четверг?|пятниц[яа]|субб?ота|неділя|понедельник|вторник|среда|воскресенье"
)


_KIND_OF_PLACE = _any("region", "province", "oblast", "county", "district", "обл(?:асть)?", "район")
_ROLE_FILLER = _any(
    "name", "number", "no", "iso", "epi", "of", "and", "or", "group", "labels?", "назва",
    "название", "номер", "груп*", "звітн*", "отчетн*", "report*", "calendar", "календар*",
    "[еэ]п[іи]д*",
)  # fmt: skip


def pathogens(text: str) -> list[str]:
    """The pathogens that the text names."""
    return [name for name, pattern in PATHOGENS.items() if pattern.search(plain(text))]


def pathogen(text: str) -> str | None:
    """The pathogen that the text names, if it names just one."""
    named = pathogens(text)
    return named[0] if len(named) == 1 else None


def is_total(text: str) -> bool:
    """Whether a label stands for the sum of the others, as "Total" and "All regions" do.

    "=SUM(A1)" and "Загальна лікарня" are names.
    """
    key = plain(text)
    if re.match(r"[-=+@]|.*[<{$]", text) or not (TOTAL.search(key) or WHOLE.fullmatch(key)):
        return False
    if WHOLE.fullmatch(key) or re.search(r"total$|(ього|всего|итого|разом)$", key):
        return True
    tail = re.sub(r"\b(for|in|of|по|за|у|в)\b.*|\d", "", TOTAL.sub("", key))
    for pattern in (WHOLE, VALUE, DEATHS, CASES, ADMISSIONS, FILLER, *MONTHS):
        tail = pattern.sub("", tail)
    return bool(TOTAL.match(key)) and (not beyond_roles(tail) or places.match(tail) is not None)


def region(text: str) -> str:
    """A region's name without the word for its kind, so that "Lviv" finds "Lviv oblast"."""
    return " ".join(_KIND_OF_PLACE.sub("", plain(text)).split())


def role(key: str) -> str | None:
    """What a column with this `plain` heading holds, if it is not counts."""
    return next((name for name, pattern in ROLES.items() if pattern.search(key)), None)


def beyond_roles(key: str) -> str:
    """What a `plain` heading says besides its role: "north" in "north region"."""
    for pattern in (*ROLES.values(), CODE, _ROLE_FILLER):
        key = pattern.sub("", key)
    return key.strip()
