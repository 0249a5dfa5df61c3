"""What the speed and scaling benchmarks share. docs/clusters.md describes their commands."""
