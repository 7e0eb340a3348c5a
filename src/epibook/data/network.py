"""One file over HTTP, with retries, and with failures that name their cause."""

from urllib.parse import urlsplit

from epibook.errors import EpibookError

CONNECT_SECONDS, READ_SECONDS = 4, 60
RETRIES, BACKOFF_SECONDS, LONGEST_WAIT_SECONDS = 5, 0.5, 120
_PASSING = (408, 429, 500, 502, 503, 504)


class NetworkError(EpibookError):
    """A file could not be fetched. The message is a clause, to follow "because"."""


def get(url: str) -> bytes:
    """The body of a reply of 200. urllib3 retries with back-off, and honours ``Retry-After``."""
    import requests  # Slow to import, and most runs download nothing.
    from requests.adapters import HTTPAdapter, Retry

    host = urlsplit(url).netloc
    retry = Retry(
        RETRIES,
        other=0,  # A bad certificate stays bad.
        backoff_factor=BACKOFF_SECONDS,
        status_forcelist=_PASSING,
        raise_on_status=False,
        retry_after_max=LONGEST_WAIT_SECONDS,
    )
    with requests.Session() as session:
        session.headers["User-Agent"] = "epibook"
        session.mount(url, HTTPAdapter(max_retries=retry))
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
                raise NetworkError(f"the proxy gives no way to {host}. Check HTTPS_PROXY") from None
            except requests.RequestException:
                raise NetworkError(f"{host} cannot be reached") from None
            with reply:
                if reply.status_code != requests.codes.ok:
                    raise NetworkError(f"{host} answered {reply.status_code} {reply.reason}")
                try:
                    return reply.content
                except requests.RequestException:
                    continue
    raise NetworkError(f"{host} cut the file off each time")
