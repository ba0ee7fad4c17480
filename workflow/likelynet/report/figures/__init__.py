"""Pictures of an analysis. A `draw_` function fills one panel; the others return a figure."""
