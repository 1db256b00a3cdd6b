"""The finders behind `patchmend.masks`. Each takes pictures as bytes, and gives regions."""
