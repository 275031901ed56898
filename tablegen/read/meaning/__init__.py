"""Raw tables to cells: which value each position holds, and what it shows."""
