"""./run bench: real Kea with each way of telling a location, side by side."""
