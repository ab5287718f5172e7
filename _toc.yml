format: jb-book
root: book/welcome
parts:
  - caption: Start
    chapters:
      - file: notebooks/0_start/01_tour
  - caption: Extremes
    chapters:
      - file: notebooks/2_extremes/06_encounter_probability
  - caption: Reference
    chapters:
      - file: book/install
      - file: book/writing
      - file: book/api
      - file: book/references
