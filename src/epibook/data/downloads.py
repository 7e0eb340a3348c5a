"""Find a public file: in the mirror, then in the cache, then by download. Always verified."""

import contextlib
import logging
import os
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from urllib.parse import urlsplit

from epibook.cache import store
from epibook.cache.fingerprint import sha256
from epibook.data.catalogue import Source
from epibook.errors import DamagedFileError, InputError, MissingDataError

log = logging.getLogger(__name__)

CONNECT_SECONDS = 4
READ_SECONDS = 20


class _UnreachableError(MissingDataError):
    """The host did not answer, so its other files are not worth trying."""


def offline() -> bool:
    """Whether downloads are forbidden."""
    return os.environ.get("EPIBOOK_OFFLINE", "").strip().lower() not in {"", "0", "false", "no"}


@contextlib.contextmanager
def no_downloads() -> Iterator[None]:
    """Forbid downloads for a while."""
    before = os.environ.get("EPIBOOK_OFFLINE", "")
    os.environ["EPIBOOK_OFFLINE"] = "1"
    try:
        yield
    finally:
        os.environ["EPIBOOK_OFFLINE"] = before


def mirror_folder() -> Path | None:
    """The read-only folder of public files that the user named, if any."""
    if not (name := os.environ.get("EPIBOOK_DATA")):
        return None
    folder = Path(name).expanduser().resolve()
    if not folder.is_dir():
        raise InputError(
            f"The data folder {folder} does not exist. "
            "Correct --data-dir or EPIBOOK_DATA, or leave it out to use the cache."
        )
    return folder


def cache_folder() -> Path:
    """Where downloads are kept."""
    return store.folder("data")


def local_copies(source: Source) -> tuple[Path | None, list[Path]]:
    """The first sound copy on this computer, and the damaged copies met before it."""
    damaged: list[Path] = []
    for folder in filter(None, (mirror_folder(), cache_folder())):
        if (path := folder / source.file).is_file():
            if sha256(path) == source.sha256:
                return path, damaged
            damaged.append(path)
    return None, damaged


def locate(source: Source) -> Path:
    """A verified copy of the file, downloaded if need be and if allowed."""
    return _locate(source, _download)


def gather(
    sources: Iterable[Source],
    on_download: Callable[[Source], None] = lambda _: None,
    on_damage: Callable[[DamagedFileError], None] | None = None,
) -> dict[str, MissingDataError]:
    """Bring these files to this computer, and return why each of the rest is missing.

    A damaged file with no sound copy is not an absence: it is raised, or given to ``on_damage``.
    """
    silent_hosts: dict[str, _UnreachableError] = {}

    def download(source: Source) -> Path:
        host = urlsplit(source.url).netloc
        if host in silent_hosts:
            raise _missing(source, f"{host} cannot be reached")
        on_download(source)
        try:
            return _download(source)
        except _UnreachableError as error:
            silent_hosts[host] = error
            raise

    missing = {}
    for source in sources:
        try:
            _locate(source, download)
        except MissingDataError as error:
            missing[source.name] = error
        except DamagedFileError as error:
            if on_damage is None:
                raise
            on_damage(error)
    return missing


def _locate(source: Source, download: Callable[[Source], Path]) -> Path:
    path, damaged = local_copies(source)
    if path is None:
        try:
            if offline():
                raise _missing(source, "downloads are switched off")
            path = download(source)
        except MissingDataError:
            if not damaged:
                raise
            raise DamagedFileError(
                f"{_damage(damaged[0], source)} Delete it and run `epibook data`, "
                f"or replace it with {source.url}"
            ) from None
    for copy in damaged:
        log.warning("%s A sound copy is used.", _damage(copy, source))
    return path


def _damage(path: Path, source: Source) -> str:
    return f"{path} is damaged, cut off or another version: its SHA-256 is not {source.sha256}."


def _missing(
    source: Source, why: str, kind: type[MissingDataError] = MissingDataError
) -> MissingDataError:
    return kind(
        f"{source.file} is not on this computer, and {why}. Run `epibook data` with a network, "
        "or give a folder that holds it with --data-dir."
    )


def _download(source: Source) -> Path:
    import pooch  # Slow to import, and most runs download nothing.
    import requests

    pooch.get_logger().setLevel(logging.ERROR)
    target = cache_folder() / source.file
    host = urlsplit(source.url).netloc
    try:
        pooch.retrieve(
            source.url,
            known_hash=f"sha256:{source.sha256}",
            fname=target.name,
            path=target.parent,
            downloader=pooch.HTTPDownloader(timeout=(CONNECT_SECONDS, READ_SECONDS)),
        )
    except (requests.ConnectionError, requests.Timeout):
        raise _missing(source, f"{host} cannot be reached", _UnreachableError) from None
    except requests.RequestException as error:
        raise _missing(source, f"its download failed ({error})") from None
    except ValueError:
        why = f"the copy that {host} sent was damaged or cut off, so it was thrown away"
        raise _missing(source, why) from None
    except OSError as error:
        raise InputError(
            f"Cannot write {target}: {error.strerror or error}. "
            "Free some space, or set EPIBOOK_CACHE to a folder that you can write to."
        ) from None
    return target
