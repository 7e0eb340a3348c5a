"""One file over HTTP, with retries, and with failures that name their cause."""

from collections.abc import Callable
from urllib.parse import urlsplit

from epibook.errors import EpibookError

CONNECT_SECONDS, READ_SECONDS = 4, 30
RETRIES, BACKOFF_SECONDS, LONGEST_BACKOFF_SECONDS, LONGEST_WAIT_SECONDS = 8, 0.25, 4, 120
_PASSING = (408, 429, 500, 502, 503, 504)


class NetworkError(EpibookError):
    """A file could not be fetched. The message is a clause, to follow "because"."""


class UnreachableError(NetworkError):
    """No connection could be made to the host, so its other files are not worth asking for."""


def get(url: str, is_whole: Callable[[bytes], bool] = lambda _: True) -> bytes:
    """The body of a reply of 200. urllib3 retries with back-off, and honours ``Retry-After``."""
    import requests  # Slow to import, and most runs download nothing.
    from requests.adapters import HTTPAdapter
    from urllib3.exceptions import ConnectTimeoutError
    from urllib3.util import Retry

    host = urlsplit(url).netloc
    retry = Retry(
        RETRIES,
        connect=1,  # With no network, the starter edition should not be kept waiting.
        other=1,  # A bad certificate stays bad.
        backoff_factor=BACKOFF_SECONDS,
        backoff_max=LONGEST_BACKOFF_SECONDS,
        status_forcelist=_PASSING,
        raise_on_status=False,
        retry_after_max=LONGEST_WAIT_SECONDS,
    )
    with requests.Session() as session:
        session.headers["User-Agent"] = "epibook"
        for scheme in ("http://", "https://"):
            session.mount(scheme, HTTPAdapter(max_retries=retry))
        # urllib3 retries only up to the headers, so a body that is cut off is asked for again here.
        for _ in range(RETRIES + 1):
            try:
                reply = session.get(url, timeout=(CONNECT_SECONDS, READ_SECONDS), stream=True)
            except requests.exceptions.SSLError:
                raise NetworkError(
                    f"the certificate of {host} is not trusted. If your network inspects traffic, "
                    "set REQUESTS_CA_BUNDLE to its certificate"
                ) from None
            except requests.exceptions.ProxyError:
                raise UnreachableError(
                    f"the proxy gives no way to {host}. Check HTTPS_PROXY"
                ) from None
            except requests.RequestException as error:
                if isinstance(getattr(error.args[0], "reason", None), ConnectTimeoutError):
                    raise UnreachableError(f"{host} cannot be reached") from None
                raise NetworkError(f"{host} kept dropping the connection") from None
            with reply:
                if reply.status_code != requests.codes.ok:
                    raise NetworkError(f"{host} answered {reply.status_code} {reply.reason}")
                try:
                    if is_whole(reply.content):
                        return reply.content
                except requests.RequestException:
                    continue
    raise NetworkError(f"each copy that {host} sent was damaged or cut off, and was thrown away")
