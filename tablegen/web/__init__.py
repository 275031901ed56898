"""The local web page: requests in, results out. Its markup, style and scripts are in `templates/web/`."""
