"""Tables gathered from many files of a hub, which no address serves. Only a mirror has them."""

from pathlib import Path

from epibook.cache.fingerprint import sha256
from epibook.data import downloads
from epibook.errors import DamagedFileError, MissingDataError

_CHECKSUMS = {
    "respinow/nowcasts.csv.gz":
        "c74f62576ddce3a65a20e126476a31be653a6f89614d32e405ac0a30e50c0805",
    "nowcast_hub_de/nowcasts.csv.gz":
        "9b451046d57493224eb8d57fbdb7eded4e8aed71ae14b5f8d61b0aa20206b90e",
    "nowcast_hub_de/triangle.csv.gz":
        "06955fa8955c9f7c3b9c10aa8b51d0c709b8198c88ab6b1c70ad85ae7d62a783",
    "flusight/vintages.csv.gz":
        "56fe6698d82ebce597441c57fc66f46fc092b1b8f5b1d7b2ae8eee79cbbe8882",
    "flusight/which_vintage.csv":
        "131529310eead36525e56f79ccca16150048d6e07517d72e6081da7429521636",
    "flusight/forecasts.csv.gz":
        "cf49f3157e6945942b53acb486f5aaf18672ca87d22deef8576bdf104db684c2",
    "respicast/vintages.csv.gz":
        "5a66a56124f2a367665eee30308e21b99c0c99ae6fd963c27e714b89fee0676d",
    "respicast/forecasts.csv.gz":
        "884210f3897d0c561338316c0156d83814d8d971adaeeee12f729a15f0f659e2",
}  # fmt: skip


def locate(file: str) -> Path:
    """The file in the mirror."""
    folder = downloads.mirror_folder()
    if folder is None or not (path := folder / file).is_file():
        raise MissingDataError(
            f"{file} cannot be downloaded. Give a folder that holds it with --data-dir."
        )
    if sha256(path) != _CHECKSUMS[file]:
        raise DamagedFileError(f"{path} is damaged, cut off or another version. Replace it.")
    return path
