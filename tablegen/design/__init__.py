"""One bearing at a time: look up, check, size, and end plates."""
