"""Many bearings from one CSV file or workbook: its sheets, their columns, and a result for each row."""
