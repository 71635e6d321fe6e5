"""What is worked out on request from a whole history: calibrations, analyses and backtests."""
