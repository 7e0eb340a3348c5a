import pytest

from epibook.errors import InputError
from epibook.series import places


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("ukr", "UKR"), (" Ukraine ", "UKR"), ("UA", "UKR"), ("NO", "NOR"), ("NA", "NAM"),
        ("EL", "GRC"), ("UK", "GBR"), ("U.S.", "USA"), ("United_Kingdom", "GBR"),
        ("the Netherlands", "NLD"), ("Cote d'Ivoire", "CIV"), ("Turkey", "TUR"), ("Türkiye", "TUR"),
        ("Czech Republic", "CZE"), ("Korea, South", "KOR"), ("St Lucia", "LCA"), ("Kosovo", "XKX"),
        ("Trinidad & Tobago", "TTO"), ("Taiwan*", "TWN"), ("Niger", "NER"), ("Russia", "RUS"),
    ],
)  # fmt: skip
def test_names_and_codes(text, code):
    assert places.find(text).code == code


@pytest.mark.parametrize(
    ("text", "offer"), [("Ukrane", "Ukraine"), ("Itlay", "Italy"), ("UKRA", "Ukraine")]
)
def test_an_unknown_name_gets_the_nearest(text, offer):
    with pytest.raises(InputError, match=f"Did you mean {offer}"):
        places.find(text)


def test_norway_turned_into_false_by_yaml_is_explained():
    with pytest.raises(InputError, match="quote it"):
        places.find(False)


def test_names_in_sentences():
    names = [places.find(code).in_sentence for code in ("ITA", "NLD", "USA", "FRO", "COD")]
    assert names[:4] == ["Italy", "the Netherlands", "the United States", "the Faroe Islands"]
    assert names[4] == "the Democratic Republic of the Congo"


def test_ukrainian_and_russian_names():
    names = ["Україна", "УКРАИНА", "В\u02bcєтнам", "В'єтнам", "Велика Британія", "США"]
    assert [places.find(name).code for name in names] == ["UKR", "UKR", "VNM", "VNM", "GBR", "USA"]
    assert places.match("Київська") is None
