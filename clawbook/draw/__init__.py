"""Pictures of graphs, in the visual language of the book.

Each function takes any graph that the solver takes, and draws on the matplotlib axes `ax` or
on a new figure of the right size.
"""

from clawbook.draw.canvas import draw_graph
from clawbook.draw.views import (
    draw_claw,
    draw_decomposition,
    draw_root_graph,
    draw_solution,
    draw_wings,
)

__all__ = [
    "draw_claw",
    "draw_decomposition",
    "draw_graph",
    "draw_root_graph",
    "draw_solution",
    "draw_wings",
]
