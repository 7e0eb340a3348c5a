"""The public data: their catalogue, their downloads, and a module for each publisher."""
