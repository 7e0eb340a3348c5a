"""A list of countries, as a user types it."""

from collections.abc import Callable

from epibook.errors import InputError
from epibook.series import places


def named(countries: str, find: Callable[[str], places.Place] = places.find) -> list[places.Place]:
    """The places in a list with commas, in which ``eu`` stands for the Union's members."""
    if whole := places.match(countries):  # A name may hold a comma, as "Korea, South" does.
        return [whole]
    names = [name.strip() for name in countries.split(",") if name.strip()]
    if not names:
        raise InputError("--countries is empty. Write it as in --countries UKR,ITA.")
    groups = (places.EU if name.lower() == "eu" else [name] for name in names)
    return list(dict.fromkeys(find(name) for group in groups for name in group))
