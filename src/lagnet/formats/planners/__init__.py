"""The files of the planners' tools."""
