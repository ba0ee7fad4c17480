import itertools

import pytest
from likelynet import readers
from likelynet.core.errors import UserError


@pytest.fixture(scope="session")
def write(tmp_path_factory):
    """Write text or bytes to a new file, and give its path."""
    folder, numbers = tmp_path_factory.mktemp("files"), itertools.count()

    def write_file(content, name="data.csv"):
        path = folder / f"{next(numbers)}-{name}"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return str(path)

    return write_file


@pytest.fixture(scope="session")
def read(write):
    def read_content(content, name="data.csv", **settings):
        return readers.read(write(content, name), settings)

    return read_content


@pytest.fixture(scope="session")
def refusal(read):
    """The message with which a file is refused."""

    def message(content, **settings):
        with pytest.raises(UserError) as caught:
            read(content, **settings)
        return str(caught.value)

    return message
