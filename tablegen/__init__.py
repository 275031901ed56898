"""Generate and verify the design tables in datasheets for elastomeric bearings."""
