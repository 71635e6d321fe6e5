"""What the tests share: a Bot API on loopback, and a world with the real bot running against it."""
