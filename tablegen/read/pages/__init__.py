"""Pages to raw tables: PDF and scans, by geometry alone."""
