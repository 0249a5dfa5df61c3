"""The pictures that spume-plot draws."""
