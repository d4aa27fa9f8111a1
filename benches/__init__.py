"""zerolocus beside its peers, on the same input; see docs/performance.md."""

import os

# The peers' thread pools read these when they load, which is after this package does.
for _variable in ("OPENBLAS", "OMP", "MKL", "RAYON"):
    os.environ[f"{_variable}_NUM_THREADS"] = "1"
