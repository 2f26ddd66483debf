"""Speed and memory, each as a ratio to a peer or a plain twin in the same run: ``./run benchmarks``."""
