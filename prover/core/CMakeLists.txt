add_layer(core
  USES base GMPXX GMP
  SOURCES
    ./ automaton bit_vector editor evaluate frame interpreter rewrite simplify terms)
