"""The editor of one picture: its fills as objects, and how it is opened, shown and saved."""
