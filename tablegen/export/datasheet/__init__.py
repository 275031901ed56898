"""A product's datasheet as PDF, workbook, web page, CSV and JSON."""
