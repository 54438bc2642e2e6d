"""Exact maximum weight stable sets of claw-free graphs."""

__version__ = "0.1.0"
