"""Self-dual codes that contain a given code: the algorithms of the paper, lifts and search moves."""
