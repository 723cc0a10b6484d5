"""Reads [count, drawn, marked, population] rows as JSON, and writes the log of each upper tail."""

import json
import sys

from scipy.stats import hypergeom

rows = json.load(sys.stdin)
json.dump([float(hypergeom.logsf(k - 1, total, marked, drawn)) for k, drawn, marked, total in rows], sys.stdout)
