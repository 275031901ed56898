"""The reports of `verify` and `lint`: a page, an annotated PDF, a workbook and JUnit XML."""
