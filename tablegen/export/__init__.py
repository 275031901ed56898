"""Results as files. Markup lives in `templates/`, and wording in `tablegen/wording/`."""
