"""Risk measures and tests. Pure: arrays or frames in, frozen results out."""
