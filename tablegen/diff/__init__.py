"""Two editions of a document, compared by what each value means."""
