"""Only an old import path, kept for programs that use it."""

from ..settings.risk import RiskLimits as RiskLimits
