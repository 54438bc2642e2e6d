"""Pictures of graphs, in the visual language of the book."""

from clawbook.draw.canvas import draw_graph

__all__ = ["draw_graph"]
