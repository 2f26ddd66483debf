"""Statistical models. Pure: arrays or frames in, frozen results out."""
