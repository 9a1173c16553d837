"""One module for each kind of plot. Importing any of them imports matplotlib."""
