"""Distributions, and the tools of probability that the other parts build on."""
