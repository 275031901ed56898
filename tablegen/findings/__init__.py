"""What the checking tools share: findings, reports, and runs over many files."""
