"""Failure probabilities of limit states: standard normal space, FORM and simulation."""
