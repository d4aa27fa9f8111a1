import os
from pathlib import Path

import zerolocus as zl


def test_the_back_end_is_the_one_that_was_linked():
    has_lapack = b"LAPACK's" in Path(os.environ["ZEROLOCUS_LIBRARY"]).read_bytes()
    assert zl.backend() == ("lapack" if has_lapack else "embedded")
