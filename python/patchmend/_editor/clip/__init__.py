"""The editor of a clip: its frames, the masks on them, a preview and the export."""
