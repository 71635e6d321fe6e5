"""`depotbot demo`: the conversation in a terminal, on a simulated network."""
