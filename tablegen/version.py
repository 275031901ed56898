"""The release number, recorded in every report."""

__version__ = "1.2.0"
