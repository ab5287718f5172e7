"""Extreme values: return periods, fitted storm climates and design heights."""
