"""Radio links from coordinates, their spanning tree, and where to put relays."""
