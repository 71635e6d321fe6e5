"""Speed and memory, measured on loopback. `make bench` runs them all."""
