format: jb-book
root: book/welcome
parts:
  - caption: Start
    chapters:
      - file: notebooks/0_start/01_tour
  - caption: Extremes
    chapters:
      - file: notebooks/2_extremes/06_encounter_probability
  - caption: Levels 1, 2 and 3
    chapters:
      - file: notebooks/3_levels/01_failure_and_level_1
      - file: notebooks/3_levels/02_mean_value_and_point_estimates
      - file: notebooks/3_levels/03_design_point
      - file: notebooks/3_levels/04_tails_correlation_and_curvature
      - file: notebooks/3_levels/05_safety_indices_and_factors
      - file: notebooks/3_levels/06_simulation
      - file: notebooks/3_levels/07_choosing_a_method
  - caption: Reference
    chapters:
      - file: book/install
      - file: book/writing
      - file: book/api
      - file: book/references
