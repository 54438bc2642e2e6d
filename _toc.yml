format: jb-book
root: nbs/index
parts:
  - caption: The theory
    chapters:
      - file: nbs/evidence
      - file: nbs/theory/claws
      - file: nbs/theory/wings
      - file: nbs/theory/canonical
      - file: nbs/theory/articulation
      - file: nbs/theory/ungluing
  - caption: The decomposition on arrays
    chapters:
      - file: nbs/engine/rows
      - file: nbs/engine/kernels
      - file: nbs/structures/graphs
      - file: nbs/structures/edges
      - file: nbs/structures/matrices
      - file: nbs/structures/networks
      - file: nbs/structures/numbers
      - file: nbs/structures/weights
      - file: nbs/structures/derived
  - caption: Matching
    chapters:
      - file: nbs/matching/agenda
      - file: nbs/matching/blossoms
      - file: nbs/matching/certificate
      - file: nbs/matching/parking
      - file: nbs/matching/search
      - file: nbs/matching/start
      - file: nbs/matching/tree
      - file: nbs/matching/solve
  - caption: Tools
    chapters:
      - file: nbs/examples
      - file: nbs/generators/compositions
      - file: nbs/generators/dense
      - file: nbs/generators/intervals
      - file: nbs/generators/lines
      - file: nbs/generators/output
      - file: nbs/draw/layout
      - file: nbs/draw/shapes
      - file: nbs/draw/canvas
      - file: nbs/engine/cache
      - file: nbs/engine/native
  - caption: Reference
    chapters:
      - file: nbs/reference/bibliography
