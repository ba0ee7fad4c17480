"""One request for a URL, and whether another is worth making if it fails.

The Snakefile imports this module, so it needs only the standard library, and loads that late.
"""

import errno
import math
import time
from collections.abc import Iterator

from likelynet.core.limits import FILE_BYTES

_WORTH_RETRYING = (408, 429)
_NO_WAY_THERE = (errno.ENETUNREACH, errno.EHOSTUNREACH)


class AttemptFailed(Exception):
    """`retries` is the most that this fault deserves, and `retry_after` the seconds asked for."""

    def __init__(self, cause: object, retries: float = math.inf, retry_after: float = 0) -> None:
        super().__init__(str(cause))
        self.retries, self.retry_after = retries, retry_after


def _seconds_asked(header: str) -> float:
    """Retry-After holds either seconds or a date."""
    from email.utils import mktime_tz, parsedate_tz

    if header.strip().isdecimal():
        return float(header)
    date = parsedate_tz(header)
    try:
        return max(mktime_tz(date) - time.time(), 0) if date else 0
    except (OverflowError, ValueError):
        return 0


def _retries_for(fault: object) -> float:
    """A machine with no network should hear so in seconds. A host that answers gets minutes."""
    import socket
    import ssl

    if isinstance(fault, ssl.SSLCertVerificationError):
        return 0
    if isinstance(fault, socket.gaierror | TimeoutError):
        return 2
    if isinstance(fault, ConnectionRefusedError):
        return 4
    return 2 if getattr(fault, "errno", None) in (None, *_NO_WAY_THERE) else math.inf


def chunks(url: str, timeout: float) -> Iterator[bytes]:
    """The body. Faults of the network come out as AttemptFailed, apart from those of the disk."""
    from http.client import HTTPException
    from urllib.error import HTTPError, URLError
    from urllib.parse import quote
    from urllib.request import Request, urlopen

    address = quote(url, safe="%/:=&?~#+!$,;'@()*[]")
    try:
        request = Request(address, headers={"User-Agent": "likelynet"})
        with urlopen(request, timeout=timeout) as response:
            promised, received = response.length, 0
            while chunk := response.read(1 << 20):
                received += len(chunk)
                if max(received, promised or 0) > FILE_BYTES:
                    raise AttemptFailed(f"it is over {FILE_BYTES:,} bytes", retries=0)
                yield chunk
    except HTTPError as error:
        error.close()
        asked = _seconds_asked(error.headers.get("Retry-After", ""))
        passing = asked or error.code >= 500 or error.code in _WORTH_RETRYING
        cause = f"HTTP {error.code} {error.reason}"
        raise AttemptFailed(cause, math.inf if passing else 0, asked) from error
    except URLError as error:  # before any answer
        raise AttemptFailed(error.reason, _retries_for(error.reason)) from error
    except ValueError as error:
        raise AttemptFailed(error, retries=0) from error
    except (OSError, HTTPException) as error:
        raise AttemptFailed(error) from error
    if promised is not None and received < promised:
        raise AttemptFailed(f"it was cut short at {received:,} of {promised:,} bytes")
