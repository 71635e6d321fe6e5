"""The running bot: the loops of `depotbot serve`, and what they share."""
