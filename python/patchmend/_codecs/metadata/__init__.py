"""What a file holds beside its pixels. It comes from strangers, so nothing in it is trusted."""
