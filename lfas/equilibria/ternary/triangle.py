"""A mesh on the triangle of compositions."""

from functools import cache
from typing import Any, NamedTuple

import numpy as np

from lfas.kernels.kernel import Floats

_CROWDING = 1.5  # hydrogen bonds break within the first per cent, so the edges need most nodes


class Mesh(NamedTuple):
    x: Floats  # components by nodes; on an edge, one is exactly 0
    cells: Any  # three nodes a row
    links: Any  # two nodes a row

    def neighbours(self, marked: Any) -> Any:
        """Which nodes are linked to a marked one."""
        found = np.zeros(len(marked), bool)
        found[self.links[marked[self.links[:, ::-1]]]] = True
        return found


@cache
def mesh(points: int) -> Mesh:
    """Return the mesh with this many nodes along each edge."""
    n = points - 1
    nodes = [(i, j) for i in range(n + 1) for j in range(n + 1 - i)]
    number = {node: index for index, node in enumerate(nodes)}
    corners = [
        [(i + 1, j), (i, j + 1), third] for i, j in nodes for third in ((i, j), (i + 1, j + 1))
    ]
    cells = np.array([[number[c] for c in own] for own in corners if all(c in number for c in own)])
    links = np.unique(np.sort(cells[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2)), axis=0)
    weights = np.array([(i, j, n - i - j) for i, j in nodes]).T ** _CROWDING
    return Mesh(weights / weights.sum(axis=0), cells, links)
