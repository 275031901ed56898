"""Formats without page geometry, each to raw tables."""
