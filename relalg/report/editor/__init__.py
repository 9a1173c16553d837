"""The page on which one draws a network, and the local server behind it."""
