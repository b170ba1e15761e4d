add_layer(engine
  USES core checker
  LIBRARIES CaDiCaL
  SOURCES
    certificate/ certify decoder encoder
    search/ backward carried_facts case_screen choices decide differences entry_relations
      equalities feasible_pairs flags forward frame graph guards_ahead guesses hull known_bits
      lead liveness minimise offsets parities passes path_search patterns product projection
      prospects quantities random_packets relation route_solver solved_forms state_orders
      stopped_search suspension window_constants
    solver/ cadical sat_solver smt_solver
    witness/ hinter refute)
load_on_demand(engine Z3 LEAPCERT_Z3_LIBRARY)
