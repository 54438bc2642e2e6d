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
      - file: nbs/theory/hyperline
      - file: nbs/theory/lifting
      - file: nbs/theory/nets
      - file: nbs/theory/strips
      - file: nbs/theory/tables
      - file: nbs/theory/lookups
  - caption: The decomposition on arrays
    chapters:
      - file: nbs/engine/rows
      - file: nbs/engine/kernels
      - file: nbs/structures/graphs
      - file: nbs/structures/canonical
      - file: nbs/structures/groups
      - file: nbs/structures/alpha
      - file: nbs/structures/cliques
      - file: nbs/structures/normality
      - file: nbs/structures/spikes
      - file: nbs/structures/bitsets
      - file: nbs/structures/claws
  - caption: Strips
    chapters:
      - file: nbs/strips/small
      - file: nbs/strips/layers
      - file: nbs/strips/long
      - file: nbs/strips/gadgets
  - caption: Matching
    chapters:
      - file: nbs/matching/certificate
      - file: nbs/matching/start
      - file: nbs/matching/blossoms
      - file: nbs/matching/tree
      - file: nbs/matching/agenda
      - file: nbs/matching/parking
      - file: nbs/matching/search
      - file: nbs/matching/solve
  - caption: The solver
    chapters:
      - file: nbs/solver/pipeline
      - file: nbs/solver/decomposition
      - file: nbs/solver/solve
      - file: nbs/solver/matching
      - file: nbs/performance
  - caption: Using it
    chapters:
      - file: nbs/guide/command
      - file: nbs/guide/files
      - file: nbs/draw/views
      - file: nbs/guide/claws
      - file: nbs/guide/batches
      - file: nbs/problems/wireless
      - file: nbs/problems/bookings
      - file: nbs/problems/network
  - caption: Reference
    chapters:
      - file: nbs/reference/api
      - file: nbs/reference/notation
      - file: nbs/reference/results
      - file: nbs/reference/bibliography
  - caption: "Appendix: inputs and machine code"
    chapters:
      - file: nbs/structures/edges
      - file: nbs/structures/matrices
      - file: nbs/structures/networks
      - file: nbs/structures/numbers
      - file: nbs/structures/weights
      - file: nbs/solver/rounding
      - file: nbs/structures/derived
      - file: nbs/engine/threads
      - file: nbs/engine/cache
      - file: nbs/engine/native
  - caption: "Appendix: graphs and pictures"
    chapters:
      - file: nbs/examples
      - file: nbs/generators/output
      - file: nbs/generators/lines
      - file: nbs/generators/intervals
      - file: nbs/generators/dense
      - file: nbs/generators/compositions
      - file: nbs/draw/canvas
      - file: nbs/draw/layout
      - file: nbs/draw/shapes
  - caption: "Appendix: files and the command"
    chapters:
      - file: nbs/formats/listing
      - file: nbs/formats/source
      - file: nbs/formats/numbers
      - file: nbs/formats/words
      - file: nbs/formats/dimacs
      - file: nbs/formats/metis
      - file: nbs/formats/graph6
      - file: nbs/formats/market
      - file: nbs/formats/graphml
      - file: nbs/formats/tables
      - file: nbs/formats/edgelist
      - file: nbs/formats/weights
      - file: nbs/formats/detect
      - file: nbs/formats/read
      - file: nbs/cli/arguments
      - file: nbs/cli/problems
      - file: nbs/cli/output
      - file: nbs/cli/progress
      - file: nbs/cli/commands
      - file: nbs/cli/run
