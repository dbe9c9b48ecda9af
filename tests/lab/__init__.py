"""Real Kea servers, and clients that talk to them, inside a private network namespace."""
