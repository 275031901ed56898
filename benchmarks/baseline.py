"""The yardstick: pdfplumber's extract_tables on each page of each file given, and nothing else."""

import sys

import pdfplumber

for name in sys.argv[1:]:
    with pdfplumber.open(name) as pdf:
        for page in pdf.pages:
            page.extract_tables()
