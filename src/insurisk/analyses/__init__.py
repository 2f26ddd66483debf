"""What the notebooks call: each module turns one analysis into tables, figures and findings."""
