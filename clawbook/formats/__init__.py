"""Graphs and weights from files."""
