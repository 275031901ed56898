"""A file to raw tables, and raw tables to cells. Nothing here sees an expected value."""
