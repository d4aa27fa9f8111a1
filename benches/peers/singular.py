"""Singular's `eliminate` over the rationals, timed by its own CPU clock."""

import os
import subprocess
from collections.abc import Sequence

from ..library import Terms
from ..measure import require

# In microseconds. The clock ticks a hundred times a second, so short runs are timed in groups.
SHORTEST_SAMPLE = 300_000

SCRIPT = """
system("--ticks-per-sec", 1000000);
ring r = 0, (u, v, x, y, z), dp;
ideal graph = x - ({}), y - ({}), z - ({});
ideal equation;
int k, start, runs;
for (k = 0; k < {repeats}; k++) {{
    start = timer;
    for (runs = 0; timer - start < {shortest}; runs++) {{
        equation = eliminate(graph, u * v);
    }}
    print("time " + string((timer - start) div runs));
}}
poly f = cleardenom(equation[1]);
for (k = 1; k <= size(f); k++) {{
    print("term " + string(leadexp(f[k])) + "," + string(leadcoef(f[k])));
}}
quit;
"""


def eliminate(formulas: Sequence[str], repeats: int, limit: float) -> tuple[float, Terms] | None:
    """The least seconds and the equation, or None if it used `limit` seconds of CPU first."""
    # A limit on CPU time, unlike one on wall time, is a true lower bound on a busy machine.
    command = f"ulimit -c 0; ulimit -t {limit:.0f}; exec Singular -q --no-rc --cpus=1 --threads=1"
    script = SCRIPT.format(*formulas, repeats=repeats, shortest=SHORTEST_SAMPLE)
    before = os.times()
    run = subprocess.run(command, shell=True, input=script, text=True, capture_output=True)
    after = os.times()
    used = after.children_user + after.children_system
    used -= before.children_user + before.children_system
    if run.returncode and used >= 0.99 * limit:
        return None
    lines = [line.partition(" ") for line in run.stdout.splitlines()]
    times = [int(rest) * 1e-6 for word, _, rest in lines if word == "time"]
    terms = [tuple(map(int, rest.split(","))) for word, _, rest in lines if word == "term"]
    require(times and terms, f"Singular failed: {run.stdout[:300]}{run.stderr[:300]}")
    return min(times), {term[2:5]: term[5] for term in terms}
