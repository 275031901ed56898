"""The checks of what a document prints outside its tables. Their rules begin with `printed-`."""
