"""What a client is told: Settings, Schedule and RiskLimits, and the files that give them."""
